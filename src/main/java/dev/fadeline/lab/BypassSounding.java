package dev.fadeline.lab;

import dev.fadeline.channel.Antennas;
import dev.fadeline.channel.Correlation;
import dev.fadeline.channel.ModelChannel;
import dev.fadeline.channel.Profile;
import dev.fadeline.channel.Propagation;
import dev.fadeline.channel.Sampling;
import dev.fadeline.channel.Scattering;
import dev.fadeline.dsp.Decibels;
import dev.fadeline.dsp.Responses;
import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.emulator.ChannelPlan;
import dev.fadeline.emulator.Counters;
import dev.fadeline.fading.DopplerClock;
import dev.fadeline.radio.sim.Fault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * What the loop does to a signal with no channel in it, measured early in a run and again late in it.
 *
 * @param early one for each output
 */
record BypassSounding(List<Reading> early, List<Reading> late, Counters counters) {
    private static final int FRAMES = 4;
    private static final int EARLY_FRAME = 8;
    private static final int LATE_FRAME = 48;
    private static final int FIRST_SYMBOL = 12;
    private static final int SYMBOLS = 24;

    /**
     * One output's figures.
     *
     * @param delay beyond the stated latency, in samples
     * @param evm the error that a fixed equaliser leaves, over the signal, in amplitude
     * @param response the mean one, with the nearest whole number of samples' delay taken out
     */
    record Reading(double delay, double gainDb, double evm, double[] response) {}

    /** The {@code faults} must fall between frames 12 and 40. */
    static BypassSounding measure(Rig rig, Probe probe, int outputs, List<Fault> faults) {
        Antennas antennas = new Antennas(1, outputs);
        Propagation bypass = new ModelChannel(
                Profile.BYPASS, antennas, DopplerClock.steady(0), new Scattering(1, Correlation.none(antennas)));
        int frame = probe.cell.samplesPerFrame();
        // Each stretch spans a whole period of the probe, so the symbols are found at any delay up to half of that.
        int before = FRAMES * frame / 2;
        Snapshots snapshots = new Snapshots(
                outputs,
                new long[] {(long) EARLY_FRAME * frame - before, (long) LATE_FRAME * frame - before},
                FRAMES * frame + frame / 2);
        SampleBlock frames = probe.frames(FRAMES, 1);
        Counters counters = rig.play(
                new ChannelPlan(bypass, new Sampling(probe.rate, probe.passband())), frames, snapshots, faults);
        List<List<Reading>> readings = new ArrayList<>();
        for (int k = 0; k < 2; k++) {
            SampleBlock heard = snapshots.get(k);
            int shift = findShift(heard, frames, before, 2 * probe.size());
            readings.add(IntStream.range(0, outputs)
                    .mapToObj(r -> read(probe, heard, r, before + shift, shift))
                    .toList());
        }
        return new BypassSounding(readings.get(0), readings.get(1), counters);
    }

    /** The whole delay at which a piece of the probe's first frame best matches the first output. */
    private static int findShift(SampleBlock heard, SampleBlock frames, int before, int length) {
        int at = frames.capacity() / FRAMES / 8;
        int size = 8 * Integer.highestOneBit(length);
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        double[] piece = spectrum(fft, size, frames, at, length);
        double best = -1;
        int shift = 0;
        for (int from = 0; from < 2 * before; from += size - length) {
            double[] product = spectrum(fft, size, heard, at + from, Math.min(size, heard.capacity() - at - from));
            for (int k = 0; k < product.length; k += 2) {
                double re = product[k];
                product[k] = re * piece[k] + product[k + 1] * piece[k + 1];
                product[k + 1] = product[k + 1] * piece[k] - re * piece[k + 1];
            }
            fft.complexInverse(product, false);
            for (int n = 0; n < size - length && from + n < 2 * before; n++) {
                double match = product[2 * n] * product[2 * n] + product[2 * n + 1] * product[2 * n + 1];
                if (match > best) {
                    best = match;
                    shift = from + n - before;
                }
            }
        }
        return shift;
    }

    private static double[] spectrum(DoubleFFT_1D fft, int size, SampleBlock block, int from, int count) {
        double[] values = new double[2 * size];
        for (int n = 0; n < count; n++) {
            values[2 * n] = block.i(0)[from + n];
            values[2 * n + 1] = block.q(0)[from + n];
        }
        fft.complexForward(values);
        return values;
    }

    private static Reading read(Probe probe, SampleBlock heard, int output, int frameStart, int shift) {
        double[] mean = new double[2 * probe.bins()];
        double power = 0;
        for (int symbol = FIRST_SYMBOL; symbol < FIRST_SYMBOL + SYMBOLS; symbol++) {
            double[] response = probe.response(heard, output, frameStart + probe.cell.bodyStart(symbol), 0, symbol);
            Arrays.setAll(mean, k -> mean[k] + response[k] / SYMBOLS);
            power += Responses.power(response) / SYMBOLS;
        }
        double noise = Math.max(0, power - Responses.power(mean)) * SYMBOLS / (SYMBOLS - 1);
        double signal = power - noise;
        // What is left of the delay turns the phase across the band.
        int apart = probe.bins() / 8;
        Complex turn = Responses.inner(
                Arrays.copyOfRange(mean, 0, mean.length - 2 * apart), Arrays.copyOfRange(mean, 2 * apart, mean.length));
        double fraction = turn.getArgument() / (2 * Math.PI) * probe.size() / apart;
        return new Reading(
                shift + fraction,
                Decibels.of(Math.max(0, signal)),
                signal > 0 ? Math.sqrt(noise / signal) : Double.POSITIVE_INFINITY,
                mean);
    }

    double worstEvm() {
        return Stream.concat(early.stream(), late.stream())
                .mapToDouble(Reading::evm)
                .max()
                .orElseThrow();
    }
}
