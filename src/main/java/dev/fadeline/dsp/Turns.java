package dev.fadeline.dsp;

/** Sine and cosine of an angle in turns. Whole turns are dropped first, so a day's phase is as exact as a second's. */
public final class Turns {
    private Turns() {}

    public static double cos(double turns) {
        return Math.cos(2 * Math.PI * (turns - Math.rint(turns)));
    }

    public static double sin(double turns) {
        return Math.sin(2 * Math.PI * (turns - Math.rint(turns)));
    }
}
