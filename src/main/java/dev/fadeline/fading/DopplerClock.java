package dev.fadeline.fading;

/**
 * Turns seconds into Doppler cycles. Fading is a function of the cycle count, which is continuous, so the Doppler can
 * change or stop without a jump in the gains.
 *
 * @param since the time at which the Doppler was last set, in seconds
 * @param cyclesThen the cycle count at that time
 * @param hz the maximum Doppler from then on
 */
public record DopplerClock(double since, double cyclesThen, double hz) {
    public static DopplerClock steady(double hz) {
        return new DopplerClock(0, 0, hz);
    }

    public double cycles(double seconds) {
        return cyclesThen + hz * (seconds - since);
    }

    /** The clock that takes over from this one at {@code seconds}, with another Doppler. */
    public DopplerClock changedAt(double seconds, double newHz) {
        return newHz == hz ? this : new DopplerClock(seconds, cycles(seconds), newHz);
    }
}
