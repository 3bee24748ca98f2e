package dev.fadeline.fading;

/**
 * A set of complex processes, as the control points of cubic B-splines on an even grid of Doppler cycles. Points are a
 * function of their index alone. Reading them in rising order is quickest, and allocates nothing.
 */
public interface DopplerGrid {
    int processes();

    double pointsPerCycle();

    /** Writes one (re, im) pair for each process. */
    void read(long index, float[] point);
}
