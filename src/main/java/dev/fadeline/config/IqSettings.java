package dev.fadeline.config;

import dev.fadeline.iq.IqInput;
import dev.fadeline.iq.IqOutput;
import dev.fadeline.iq.SampleFormat;
import java.nio.file.Path;

/** Sample files, as the settings describe them. */
public final class IqSettings {
    private IqSettings() {}

    public static IqInput input(Settings settings, Path path, int channels) {
        return IqInput.raw(path, format(settings, Setting.FORMAT, path), channels);
    }

    public static IqOutput output(Settings settings, Path path, int channels) {
        return new IqOutput(path, format(settings, Setting.OUT_FORMAT, path), channels);
    }

    private static SampleFormat format(Settings settings, Setting setting, Path path) {
        return (settings.has(setting) ? SampleFormat.named(settings.text(setting)) : SampleFormat.ofExtension(path))
                .orElse(SampleFormat.CF32);
    }
}
