package dev.fadeline.dsp;

/** What {@link Kernels#addPath} works on: a run of output samples over which every gain is a straight line. */
public final class Tile {
    /** Tiles start on multiples of this many samples: a whole number of vectors at every width. */
    public static final int GRAIN = 16;

    final SampleBlock planes;
    final SampleBlock sums;
    final int[] offsets;
    final float[] weights;
    float[] gains = new float[0];
    int knot;
    int nextKnot;
    int first;
    float rampStep;
    int count;

    /**
     * @param planes one channel: the oversampled input
     * @param sums the outputs, from {@link Kernels#ORIGIN} on
     * @param offsets for each path, where its {@link Kernels#PATH_POINTS} points start in {@code planes}
     * @param weights the weight of each of those points
     */
    public Tile(SampleBlock planes, SampleBlock sums, int[] offsets, float[] weights) {
        this.planes = planes;
        this.sums = sums;
        this.offsets = offsets;
        this.weights = weights;
    }

    /**
     * Selects {@code count} samples, from {@code first} on, of a segment whose {@code length} is a power of two;
     * {@code first} is a multiple of {@link #GRAIN}. The gains at its ends are rows of (re, im) pairs at {@code knot} and {@code nextKnot} in {@code gains}.
     */
    public void select(float[] gains, int knot, int nextKnot, int length, int first, int count) {
        this.gains = gains;
        this.knot = knot;
        this.nextKnot = nextKnot;
        this.rampStep = 1f / length;
        this.first = first;
        this.count = count;
    }
}
