package dev.fadeline.radio.uhd;

/**
 * Between UHD's seconds and a count of samples. A device counts in ticks of its master clock, so a stream that restarts
 * after an overflow may fall between the old samples. That fraction is kept, and goes into the transmit stamps.
 */
final class Timebase {
    private static final double SAME_GRID = 1e-3;

    private final double rate;
    private final long wholeRate;
    private double offGrid;

    Timebase(double rate) {
        this.rate = rate;
        wholeRate = (long) rate;
    }

    private double beyondWhole(long seconds, double fraction) {
        return (double) seconds * (rate - (double) wholeRate) + fraction * rate;
    }

    long samples(long seconds, double fraction) {
        return seconds * wholeRate + Math.round(beyondWhole(seconds, fraction) - offGrid);
    }

    /** As {@link #samples}, for a receive stamp, which also shows where the samples fall. */
    long follow(long seconds, double fraction) {
        long samples = samples(seconds, fraction);
        double left = beyondWhole(seconds, fraction) - (double) (samples - seconds * wholeRate);
        offGrid = Math.abs(left - offGrid) > SAME_GRID ? left : offGrid;
        return samples;
    }

    long seconds(long samples) {
        return (long) Math.floor(((double) samples + offGrid) / rate);
    }

    double fraction(long samples) {
        long seconds = seconds(samples);
        return ((double) (samples - seconds * wholeRate) - beyondWhole(seconds, 0) + offGrid) / rate;
    }
}
