package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The modified Young method: the bins within the Doppler have equal weight, and only they are drawn and transformed.
 * Each short transform gives every eighth point of the block.
 */
final class FlatBlocks implements BlockMethod {
    private static final int LAST_BIN = YoungBlocks.LAST_BIN;
    private static final int BINS = 2 * (LAST_BIN + 1);
    private static final int PASSES = POINTS / BINS;

    private final DoubleFFT_1D fft = new DoubleFFT_1D(BINS);
    private final double[] deviations = BlockMethod.flatDeviations(LAST_BIN);
    private final double[] advance = new double[2 * BINS];
    private final double[] bins = new double[2 * BINS];
    private final double[] points = new double[2 * BINS];

    FlatBlocks() {
        for (int k = -LAST_BIN; k <= LAST_BIN; k++) {
            advance[2 * (k & (BINS - 1))] = StrictMath.cos(2 * Math.PI * k / POINTS);
            advance[2 * (k & (BINS - 1)) + 1] = StrictMath.sin(2 * Math.PI * k / POINTS);
        }
    }

    @Override
    public double dopplerBins() {
        return YoungBlocks.DOPPLER_BINS;
    }

    @Override
    public void make(Streams random, Spectrum spectrum, double[] block) {
        for (int k = -LAST_BIN; k <= LAST_BIN; k++) {
            bins[2 * (k & (BINS - 1))] = deviations[Math.abs(k)] * random.nextGaussian();
            bins[2 * (k & (BINS - 1)) + 1] = deviations[Math.abs(k)] * random.nextGaussian();
        }
        for (int pass = 0; pass < PASSES; pass++) {
            System.arraycopy(bins, 0, points, 0, points.length);
            fft.complexInverse(points, false);
            for (int n = 0; n < 2 * BINS; n += 2) {
                block[n * PASSES + 2 * pass] = points[n];
                block[n * PASSES + 2 * pass + 1] = points[n + 1];
                double re = bins[n];
                bins[n] = re * advance[n] - bins[n + 1] * advance[n + 1];
                bins[n + 1] = re * advance[n + 1] + bins[n + 1] * advance[n];
            }
        }
    }
}
