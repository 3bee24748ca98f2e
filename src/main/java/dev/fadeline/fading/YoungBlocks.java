package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** Young and Beaulieu (2000): one inverse DFT of Gaussian bins under the root of the Doppler spectrum. */
final class YoungBlocks implements BlockMethod {
    static final int LAST_BIN = 255;

    /**
     * Young's last bin holds the area of the spectrum's last bin-width. That meets its neighbour's share with no
     * overlap when the maximum Doppler lies half a bin beyond it; on a whole bin the edge would be 1.5 % too strong.
     */
    static final double DOPPLER_BINS = LAST_BIN + 0.5;

    private final DoubleFFT_1D fft = new DoubleFFT_1D(POINTS);
    private final double[] classical;
    private final double[] flat = BlockMethod.flatDeviations(LAST_BIN);

    YoungBlocks() {
        double[] powers = new double[LAST_BIN + 1];
        for (int k = 1; k < LAST_BIN; k++) {
            powers[k] = 1 / (2 * Math.sqrt(1 - (k / DOPPLER_BINS) * (k / DOPPLER_BINS)));
        }
        powers[LAST_BIN] =
                LAST_BIN / 2.0 * (Math.PI / 2 - StrictMath.atan((LAST_BIN - 1) / Math.sqrt(2 * LAST_BIN - 1)));
        classical = BlockMethod.deviations(powers);
    }

    @Override
    public double dopplerBins() {
        return DOPPLER_BINS;
    }

    @Override
    public void make(Streams random, Spectrum spectrum, double[] block) {
        double[] deviations = spectrum == Spectrum.FLAT ? flat : classical;
        Arrays.fill(block, 0);
        for (int k = -LAST_BIN; k <= LAST_BIN; k++) {
            int bin = k & (POINTS - 1);
            block[2 * bin] = deviations[Math.abs(k)] * random.nextGaussian();
            block[2 * bin + 1] = -deviations[Math.abs(k)] * random.nextGaussian();
        }
        fft.complexInverse(block, false);
    }
}
