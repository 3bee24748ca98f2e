package dev.fadeline.radio;

/** What a receive call found. One object is filled again and again. */
public final class RxStatus {
    /** Why no samples came. */
    public enum Trouble {
        NONE,
        TIMEOUT,
        /** Samples were lost, in the device or on its link. */
        OVERFLOW,
        /** There will be no more. */
        END
    }

    private Trouble trouble = Trouble.NONE;
    private long time;

    public Trouble trouble() {
        return trouble;
    }

    /** The time of the first sample received. */
    public long time() {
        return time;
    }

    /** Records that {@code count} samples came, and returns the count. */
    public int received(long time, int count) {
        this.time = time;
        trouble = Trouble.NONE;
        return count;
    }

    /** Records that none came, and returns 0. */
    public int failed(Trouble trouble) {
        this.trouble = trouble;
        return 0;
    }
}
