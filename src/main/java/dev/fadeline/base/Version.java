package dev.fadeline.base;

/** The product's version. */
public final class Version {
    public static final String NUMBER =
            InputFiles.resource(Version.class, "version.txt").strip();

    private Version() {}
}
