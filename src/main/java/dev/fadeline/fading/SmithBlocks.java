package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** Smith (1975): I and Q are separate arms, each the real inverse DFT of conjugate-symmetric Gaussian bins. */
final class SmithBlocks implements BlockMethod {
    private static final int LAST_BIN = 256;

    private final DoubleFFT_1D fft = new DoubleFFT_1D(POINTS);
    private final double[] arm = new double[2 * POINTS];
    private final double[] classical;
    private final double[] flat = BlockMethod.flatDeviations(LAST_BIN);

    SmithBlocks() {
        double[] powers = new double[LAST_BIN + 1];
        for (int k = 0; k < LAST_BIN; k++) {
            powers[k] = 1 / Math.sqrt(1 - (double) (k * k) / (LAST_BIN * LAST_BIN));
        }
        powers[LAST_BIN] = 2 * powers[LAST_BIN - 1] - powers[LAST_BIN - 2]; // The spectrum itself is infinite here.
        classical = BlockMethod.deviations(powers);
    }

    @Override
    public double dopplerBins() {
        return LAST_BIN;
    }

    @Override
    public void make(Streams random, Spectrum spectrum, double[] block) {
        double[] deviations = spectrum == Spectrum.FLAT ? flat : classical;
        for (int part = 0; part < 2; part++) {
            Arrays.fill(arm, 0);
            arm[0] = deviations[0] * random.nextGaussian();
            for (int k = 1; k <= LAST_BIN; k++) {
                arm[2 * k] = deviations[k] * Math.sqrt(0.5) * random.nextGaussian();
                arm[2 * k + 1] = deviations[k] * Math.sqrt(0.5) * random.nextGaussian();
                arm[2 * (POINTS - k)] = arm[2 * k];
                arm[2 * (POINTS - k) + 1] = -arm[2 * k + 1];
            }
            fft.complexInverse(arm, false);
            for (int n = 0; n < POINTS; n++) {
                block[2 * n + part] = arm[2 * n];
            }
        }
    }
}
