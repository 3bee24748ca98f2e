package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;
import java.util.Arrays;

/**
 * Makes finite blocks endless. They overlap by half under a sine window, whose squares add to one, so the process stays
 * Gaussian, continuous and of constant power. Each block has a random stream of its own, so any can be made first. The
 * next block is made a process at a time while the present one is read, so that no read takes long.
 */
final class OverlappedBlocks implements DopplerGrid {
    private static final int HOP = BlockMethod.POINTS / 2;
    private static final int SLOTS = 3;

    /** Puts time zero early in a hop, so that a run from there has the time to make its next block. */
    private static final int LEAD = 16;

    private final BlockMethod method;
    private final long[] keys;
    private final Spectrum[] spectra;
    private final Streams random = new Streams(0);
    private final double[] window = new double[BlockMethod.POINTS];
    private final double[] scratch = new double[2 * BlockMethod.POINTS];
    private final float[][][] blocks;
    private final long[] blockIn = new long[SLOTS];
    private final int[] made = new int[SLOTS];
    private boolean started;

    OverlappedBlocks(BlockMethod method, long[] keys, Spectrum[] spectra) {
        this.method = method;
        this.keys = keys;
        this.spectra = spectra;
        blocks = new float[SLOTS][keys.length][2 * BlockMethod.POINTS];
        Arrays.setAll(window, n -> StrictMath.sin(Math.PI * (n + 0.5) / BlockMethod.POINTS));
    }

    @Override
    public int processes() {
        return keys.length;
    }

    @Override
    public double pointsPerCycle() {
        return BlockMethod.POINTS / method.dopplerBins();
    }

    @Override
    public void read(long index, float[] point) {
        long hop = Math.floorDiv(index + LEAD, HOP);
        int n = Math.floorMod(index + LEAD, HOP);
        float[][] ending = extend(hop - 1, keys.length);
        float[][] starting = extend(hop, keys.length);
        for (int p = 0; p < keys.length; p++) {
            point[2 * p] = ending[p][2 * (HOP + n)] + starting[p][2 * n];
            point[2 * p + 1] = ending[p][2 * (HOP + n) + 1] + starting[p][2 * n + 1];
        }
        // Aim to be done half-way through the hop; after a jump, catch up two processes at a time.
        // The first read comes before any stream, and can afford all that is due.
        int due = Math.min(keys.length, (n + 1) * keys.length / (HOP / 2));
        extend(hop + 1, started ? Math.min(due, made[slot(hop + 1)] + 2) : due);
        started = true;
    }

    private int slot(long block) {
        int slot = Math.floorMod(block, SLOTS);
        if (blockIn[slot] != block) {
            blockIn[slot] = block;
            made[slot] = 0;
        }
        return slot;
    }

    /** Makes sure that the first {@code processes} of a block exist. */
    private float[][] extend(long block, int processes) {
        int slot = slot(block);
        for (; made[slot] < processes; made[slot]++) {
            make(block, made[slot], blocks[slot][made[slot]]);
        }
        return blocks[slot];
    }

    private void make(long block, int process, float[] points) {
        random.select(Streams.key(keys[process], block));
        method.make(random, spectra[process], scratch);
        for (int k = 0; k < points.length; k++) {
            points[k] = (float) (scratch[k] * window[k >> 1]);
        }
    }
}
