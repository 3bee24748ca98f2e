package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** An inverse-DFT method, which makes one finite block of a Gaussian process with unit mean power. */
interface BlockMethod {
    /** Points in a block. Fewer would blur the spectrum; more would cost memory for every path and link. */
    int POINTS = 4096;

    /** How many DFT bins the maximum Doppler spans. */
    double dopplerBins();

    /** Fills {@code block} with (re, im) pairs. */
    void make(Streams random, Spectrum spectrum, double[] block);

    /**
     * Turns the relative powers of bins 0, 1, 2... and their mirror images into the standard deviation of each bin's
     * real and imaginary part, for unit power after the spline.
     */
    static double[] deviations(double[] powers) {
        double total = 2 * Arrays.stream(powers).sum() - powers[0];
        double[] deviations = new double[powers.length];
        Arrays.setAll(deviations, k -> Math.sqrt(powers[k] / (2 * total)) / SplineFading.droop((double) k / POINTS));
        return deviations;
    }

    /** The same for bins 0 to {@code last} of equal power. */
    static double[] flatDeviations(int last) {
        return deviations(DoubleStream.generate(() -> 1).limit(last + 1L).toArray());
    }
}
