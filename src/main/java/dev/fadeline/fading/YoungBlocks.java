package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;

/** Young and Beaulieu (2000): one inverse DFT of Gaussian bins under the root of the Doppler spectrum. With the flat
 * spectrum it is the modified method, in which the bins within the Doppler have equal weight. */
final class YoungBlocks implements BlockMethod {
    private static final int LAST_BIN = 255;

    /**
     * Young's last bin holds the area of the spectrum's last bin-width. That meets its neighbour's share with no
     * overlap when the maximum Doppler lies half a bin beyond it; on a whole bin the edge would be 1.5 % too strong.
     */
    private static final double DOPPLER_BINS = LAST_BIN + 0.5;

    private final BandTransform band = new BandTransform(LAST_BIN);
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
        for (int k = -LAST_BIN; k <= LAST_BIN; k++) {
            band.set(
                    k,
                    deviations[Math.abs(k)] * random.nextGaussian(),
                    -deviations[Math.abs(k)] * random.nextGaussian());
        }
        band.transform(block);
    }
}
