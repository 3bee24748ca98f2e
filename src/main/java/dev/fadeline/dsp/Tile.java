package dev.fadeline.dsp;

/**
 * What {@link Kernels#sumPaths} works on: a run of output samples over which every gain is a straight line. It is short
 * enough for its input to stay in the first cache.
 */
public final class Tile {
    /** The most samples in a tile. */
    public static final int LONGEST = 512;

    /**
     * The row of {@link #pathTable} for one path of one input: the bits of its four offsets, its four weights, a gain
     * (re, im) for each output, their slopes, and room for a vector's overrun. With all in one array, the compiler checks
     * the bounds once and not for each value.
     */
    static final int STRIDE = 32;

    static final int WEIGHTS = 4;
    static final int GAINS = 8;
    static final int SLOPES = 16;

    /** Stands for the second offset of a path on a whole sample, which has its first point alone. */
    static final int ALONE = Integer.MIN_VALUE;

    final SampleBlock polyphaseBranches;
    final float[] pathTable;
    final int outputs;

    /** The least and the greatest of the offsets. */
    int lowest;

    int highest;

    /** The greatest of {@link #links}. */
    int lastLink;

    int from;
    int along;
    int count;

    /** For each row of the table, where its outputs' (re, im) pairs start within a table of gains. */
    final int[] links;

    private final int inputs;

    /** @param polyphaseBranches one channel, which holds every oversampled input */
    public Tile(SampleBlock polyphaseBranches, int paths, int inputs, int outputs) {
        this.polyphaseBranches = polyphaseBranches;
        this.inputs = inputs;
        this.outputs = outputs;
        links = new int[inputs * paths];
        pathTable = new float[STRIDE * links.length];
    }

    /**
     * Says where the paths are, in the order in which they are to be summed.
     *
     * @param offsets for each path, where its {@link Kernels#PATH_POINTS} points of the first input start in the branches
     * @param inputStride how much further on those of the next input are
     * @param weights for each path, the weight of its first point, and the other points' as shares of that
     * @param order for each path, its number in a table of gains
     */
    public void place(int[] offsets, int inputStride, float[] weights, int[] order) {
        lowest = Integer.MAX_VALUE;
        highest = 0;
        for (int row = 0; row < links.length; row++) {
            int input = row / order.length;
            int path = row % order.length;
            links[row] = 2 * (order[path] * inputs + input) * outputs;
            lastLink = Math.max(lastLink, links[row]);
            boolean alone = true;
            for (int k = 0; k < Kernels.PATH_POINTS; k++) {
                int offset = offsets[path * Kernels.PATH_POINTS + k] + input * inputStride;
                float weight = weights[path * Kernels.PATH_POINTS + k];
                pathTable[row * STRIDE + k] = Float.intBitsToFloat(offset);
                pathTable[row * STRIDE + WEIGHTS + k] = weight;
                alone &= k == 0 || weight == 0;
                lowest = Math.min(lowest, offset);
                highest = Math.max(highest, offset);
            }
            if (alone) {
                pathTable[row * STRIDE + 1] = Float.intBitsToFloat(ALONE);
            }
        }
    }

    /** Selects {@code count} samples, of which the first is {@code from} past the offsets and {@code along} into the segment. */
    public void select(int from, int along, int count) {
        this.from = from;
        this.along = along;
        this.count = count;
    }
}
