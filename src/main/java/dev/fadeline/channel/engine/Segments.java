package dev.fadeline.channel.engine;

import dev.fadeline.channel.model.Propagation;
import dev.fadeline.dsp.Kernels;

/**
 * The gains at the ends (knots) of equal segments of time. Between knots a gain is a straight line. Segments are
 * counted from time zero, so they do not depend on how the input is cut.
 */
final class Segments {
    private static final int LONGEST = 1024;

    /** The most that one batch may span: a block of 16384 samples, wherever it starts. Threads cannot share a short remainder. */
    static final int BATCH = 17;

    /** With this many knots a Doppler cycle, the straight lines are right to -70 dB. */
    private static final int KNOTS_PER_CYCLE = 96;

    /** Knots a second, so that ramps and gliding delays are followed even where the fading is slow. */
    private static final double LEAST_KNOT_RATE = 1000;

    private static final int ROWS = 2 * BATCH + 2;

    /** Samples in a segment: a power of two. */
    final int length;

    /** A ring of knots, and a ring of the gain slopes that follow them. */
    final float[] tables;

    private final Propagation.Gains gains;
    private final Sampling sampling;
    private float[] row;
    private float[] previous;
    private long newest = Long.MIN_VALUE;

    Segments(Propagation channel, Sampling sampling) {
        this.sampling = sampling;
        length = length(sampling, channel.fastestDoppler());
        gains = channel.gains();
        row = new float[2 * channel.paths() * channel.antennas().links()];
        previous = new float[row.length];
        tables = new float[2 * ROWS * row.length + Kernels.SLACK];
    }

    /** Samples in a segment, where no gain holds a frequency above {@code doppler} Hz. */
    static int length(Sampling sampling, double doppler) {
        double longest = Math.min(LONGEST, sampling.rate() / Math.max(LEAST_KNOT_RATE, KNOTS_PER_CYCLE * doppler));
        return Integer.highestOneBit(Math.max(1, (int) longest));
    }

    long containing(long sample) {
        return Math.floorDiv(sample, length);
    }

    /** Makes the knots round the segments from {@code first} to {@code last}. The knots of two batches are kept. */
    void prepare(long first, long last) {
        newest = Math.max(newest, first - 1);
        while (newest <= last) {
            newest++;
            gains.at(sampling.seconds(newest * length), row);
            System.arraycopy(row, 0, tables, knot(newest), row.length);
            float[] gainSlopes = previous;
            slope(gainSlopes, row, 1f / length);
            System.arraycopy(gainSlopes, 0, tables, gainSlope(newest - 1), gainSlopes.length);
            previous = row;
            row = gainSlopes;
        }
    }

    private static void slope(float[] from, float[] to, float perSample) {
        for (int k = 0; k < from.length; k++) {
            from[k] = (to[k] - from[k]) * perSample;
        }
    }

    /** Where in {@link #tables} the gains at the start of a segment are. */
    int knot(long segment) {
        return Math.floorMod(segment, ROWS) * row.length;
    }

    /** Where their change with each sample of the segment is. */
    int gainSlope(long segment) {
        return knot(segment) + ROWS * row.length;
    }
}
