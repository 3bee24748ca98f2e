package dev.fadeline.dsp;

/** What {@link Kernels#addPaths} works on: a run of output samples over which every gain is a straight line. */
public final class Tile {
    final SampleBlock planes;
    final SampleBlock sums;
    final int[] offsets;
    final float[] weights;
    final int[] rows;
    final float[] gains;
    int knot;
    int rise;
    int first;
    int count;

    /**
     * @param planes one channel: the oversampled input
     * @param sums the outputs, from {@link Kernels#ORIGIN} on
     * @param offsets for each path, where its {@link Kernels#PATH_POINTS} points start in {@code planes}
     * @param weights the weight of each of those points
     * @param rows for each path, where its links' (re, im) pairs start within a table of gains
     * @param gains holds those tables
     */
    public Tile(SampleBlock planes, SampleBlock sums, int[] offsets, float[] weights, int[] rows, float[] gains) {
        this.planes = planes;
        this.sums = sums;
        this.offsets = offsets;
        this.weights = weights;
        this.rows = rows;
        this.gains = gains;
    }

    /**
     * Selects {@code count} samples of a segment, from {@code first} on. The table of gains at the segment's start is
     * at {@code knot}, and the table of their change with each sample is at {@code rise}.
     */
    public void select(int knot, int rise, int first, int count) {
        this.knot = knot;
        this.rise = rise;
        this.first = first;
        this.count = count;
    }
}
