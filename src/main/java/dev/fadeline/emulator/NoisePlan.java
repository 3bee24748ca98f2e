package dev.fadeline.emulator;

import dev.fadeline.dsp.Decibels;
import java.util.List;

/**
 * How much noise is added.
 *
 * @param snrDb infinite for none
 * @param band the share of the rate within which the SNR holds; the noise itself is white over all of it
 * @param inputPowersDb each input's mean power in dBFS; empty while it has still to be measured
 */
public record NoisePlan(double snrDb, double band, List<Double> inputPowersDb) {
    public static final NoisePlan NONE = new NoisePlan(Double.POSITIVE_INFINITY, 1, List.of());

    public boolean needsMeasuring() {
        return Double.isFinite(snrDb) && inputPowersDb.isEmpty();
    }

    /** The noise's whole power over the signal's. */
    double noiseToSignal() {
        return Decibels.power(-snrDb) / band;
    }
}
