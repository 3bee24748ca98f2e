package dev.fadeline.dsp;

import java.util.Optional;

/**
 * The inner loops. {@link ScalarKernels} defines them; the vector twin gives the same bits at any width, except that
 * {@link #energy} and {@link #dot} add in another order. Nothing here allocates, and bounds are checked once, on entry. A kernel marked <i>padded</i> may
 * read and write up to {@link #SLACK} elements past the count it is given.
 */
public interface Kernels {
    int SLACK = 32;

    /** Where a working buffer's first sample goes: 12 floats after a 16-byte header start a cache line. */
    int ORIGIN = 12;

    /** How many points of the oversampled input make up one delayed path. */
    int PATH_POINTS = 4;

    /** The most samples in an array that the delay line reads. */
    int LONGEST_INPUT = (1 << 28) - 1;

    /** The fastest kernels this JVM can run. */
    static Kernels best() {
        return KernelChoice.KERNELS;
    }

    /** Why {@link #best} is the scalar twin, if it is. */
    static Optional<String> fallbackReason() {
        return KernelChoice.REASON;
    }

    /** How many elements a padded kernel may touch, for so many that count. */
    static int padded(int count) {
        return count < 0 ? count : (count + SLACK - 1) & -SLACK;
    }

    /** {@code scalar}, or {@code vector-} and the width in bits. */
    String name();

    /**
     * Oversamples {@code count} samples, from {@code from} on; padded. Each phase goes to a branch of its own in the one channel
     * of {@code branches}: the first, which is the input itself, at {@code to}, and each other {@code branch} further on.
     */
    void oversample(
            float[] i, float[] q, int from, Oversampler filter, SampleBlock branches, int to, int branch, int count);

    /** Moves {@code count} values in each of so many branches, from {@code by} places past its start to its start; padded. */
    void slide(float[] i, float[] q, int start, int branches, int branch, int by, int count);

    /**
     * Gives a tile the gains of a segment; padded. The table of those at its start is at {@code knot}, and the table of
     * their change with each sample is at {@code gainSlope}.
     */
    void loadGains(Tile tile, float[] gains, int knot, int gainSlope);

    /** Delays the tile's paths, multiplies each by its gains, and writes every output's sum from {@code to} on; padded. */
    void sumPaths(Tile tile, SampleBlock out, int to);

    /**
     * Applies a carrier frequency offset (CFO) in place; padded. It multiplies by {@code (re + j im)} times the phasors
     * in {@code turns} from {@code turn} on, where phasor k is exp(j 2 pi f k / rate).
     */
    void rotate(float[] i, float[] q, int from, int count, SampleBlock turns, int turn, float re, float im);

    /** Adds complex Gaussian noise of the given rms, a function of {@code key} and the sample's number; padded. */
    void addNoise(float[] i, float[] q, int from, int count, long key, int number, float rms, NoiseScratch scratch);

    /** Adds {@code count} values of {@code x}, from {@code from} on, to those of {@code y} from {@code to} on. */
    void add(float[] x, int from, float[] y, int to, int count);

    /** Multiplies by {@code gain}, and returns the greatest power among the results. */
    float scale(float[] i, float[] q, int from, int count, float gain);

    /** The sum of squares. It is not finite if a value is not. */
    float energy(float[] x, int from, int count);

    /** Deals {@code 2 * count} values out to two arrays in turn. */
    void unzip(float[] pairs, float[] even, float[] odd, int to, int count);

    /** The reverse of {@link #unzip}. */
    void zip(float[] even, float[] odd, int from, float[] pairs, int count);

    /** Splits words of two 16-bit values, I in the low half, into floats with 32768 as 1. */
    void unpack16(int[] words, float[] i, float[] q, int to, int count);

    /** The reverse of {@link #unpack16}, rounding and saturating. Returns how many samples saturated. */
    int pack16(float[] i, float[] q, int from, int[] words, int count);

    /** One output of a real filter whose length is a multiple of 16. */
    void dot(float[] xi, float[] xq, int from, float[] taps, float[] yi, float[] yq, int to);
}
