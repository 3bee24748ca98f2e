package dev.fadeline.fading;

import dev.fadeline.dsp.Streams;

/** Smith (1975): I and Q are separate arms, each the real inverse DFT of conjugate-symmetric Gaussian bins. */
final class SmithBlocks implements BlockMethod {
    private static final int LAST_BIN = 256;

    private final BandTransform band = new BandTransform(LAST_BIN);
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
            band.set(0, deviations[0] * random.nextGaussian(), 0);
            for (int k = 1; k <= LAST_BIN; k++) {
                double re = deviations[k] * Math.sqrt(0.5) * random.nextGaussian();
                double im = deviations[k] * Math.sqrt(0.5) * random.nextGaussian();
                band.set(k, re, im);
                band.set(-k, re, -im);
            }
            band.transform(arm);
            for (int n = 0; n < POINTS; n++) {
                block[2 * n + part] = arm[2 * n];
            }
        }
    }
}
