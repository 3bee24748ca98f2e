package dev.fadeline.channel;

/**
 * The gains at the ends (knots) of equal segments of time. Between knots a gain is a straight line. Segments are
 * counted from time zero, so they do not depend on how the input is cut.
 */
final class Segments {
    static final int LONGEST = 512;

    /** The most that one batch may span. */
    static final int BATCH = 32;

    /** With this many knots a Doppler cycle, the straight lines stay 73 dB below the gains. */
    private static final int KNOTS_PER_CYCLE = 128;

    private static final int ROWS = BATCH + 2;

    /** Samples in a segment: a power of two. */
    final int length;

    final float[] knots;

    private final Propagation.Gains gains;
    private final Sampling sampling;
    private final float[] row;
    private long newest = Long.MIN_VALUE;

    Segments(Propagation channel, Sampling sampling) {
        this.sampling = sampling;
        double longest = Math.min(LONGEST, sampling.rate() / (KNOTS_PER_CYCLE * channel.fastestDoppler()));
        length = Integer.highestOneBit(Math.max(1, (int) longest));
        gains = channel.gains();
        row = new float[2 * channel.paths() * channel.antennas().links()];
        knots = new float[ROWS * row.length];
    }

    long containing(long sample) {
        return Math.floorDiv(sample, length);
    }

    /** Makes the knots round the segments from {@code first} to {@code last}. Calls must not go back in time. */
    void prepare(long first, long last) {
        newest = Math.max(newest, first - 1);
        while (newest <= last) {
            newest++;
            gains.at(sampling.seconds(newest * length), row);
            System.arraycopy(row, 0, knots, knot(newest), row.length);
        }
    }

    /** Where in {@link #knots} the gains at the start of a segment are. */
    int knot(long segment) {
        return Math.floorMod(segment, ROWS) * row.length;
    }
}
