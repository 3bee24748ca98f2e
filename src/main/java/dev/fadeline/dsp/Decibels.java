package dev.fadeline.dsp;

/** Power ratios to decibels and back. */
public final class Decibels {
    /** What a power of zero reads as, so that reports hold finite numbers. */
    public static final double SILENCE = -200;

    private Decibels() {}

    public static double of(double power) {
        return Math.max(SILENCE, 10 * StrictMath.log10(power));
    }

    public static double power(double decibels) {
        return StrictMath.pow(10, decibels / 10);
    }

    public static double amplitude(double decibels) {
        return StrictMath.pow(10, decibels / 20);
    }
}
