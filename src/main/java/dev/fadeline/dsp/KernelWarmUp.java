package dev.fadeline.dsp;

/**
 * Has the JVM compile the usual kernels while a job is still being set up. Many short calls get there with far less work
 * than the first real blocks would: until they are compiled, vector kernels are a hundred times slower.
 */
public final class KernelWarmUp {
    /** Enough for the launcher's thresholds. */
    private static final int CALLS = 400;

    /** A few vectors and a tail. */
    private static final int COUNT = 67;

    private static final int PATHS = 3;

    private KernelWarmUp() {}

    /** Returns at once. */
    public static void start() {
        Thread thread = new Thread(KernelWarmUp::prime, "fadeline-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    private static void prime() {
        Kernels kernels = Kernels.best();
        SampleBlock polyphaseBranches = new SampleBlock(1, 4 * Tile.LONGEST);
        float[] i = polyphaseBranches.i(0);
        float[] q = polyphaseBranches.q(0);
        Oversampler filter = new Oversampler(new float[12]);
        float[] weights = new float[PATHS * Kernels.PATH_POINTS];
        weights[1] = 1; // The first path lies between samples, and the others do not.
        Tile tile = new Tile(polyphaseBranches, PATHS, 1, 1);
        tile.place(new int[weights.length], 0, weights, new int[PATHS]);
        tile.select(0, 0, COUNT);
        for (int call = 0; call < CALLS; call++) {
            kernels.sumPaths(tile, polyphaseBranches, 0);
            kernels.oversample(i, q, Kernels.ORIGIN, filter, polyphaseBranches, 0, Tile.LONGEST, COUNT / 2);
            kernels.zip(i, q, Tile.LONGEST, i, COUNT);
            kernels.unzip(i, i, q, Tile.LONGEST, COUNT);
            kernels.energy(i, 0, COUNT);
        }
    }
}
