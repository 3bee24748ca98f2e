package dev.fadeline.fading;

/** Fading processes at any instant. A cubic B-spline joins a grid's points, and leaves images 94 dB down. */
public final class SplineFading {
    private static final int POINTS = 4;

    private final DopplerGrid grid;
    private final float[][] points;
    private long newest = Long.MIN_VALUE;

    public SplineFading(DopplerGrid grid) {
        this.grid = grid;
        points = new float[POINTS][2 * grid.processes()];
    }

    /** The spline's gain at a frequency in cycles a point. Generators divide by it. */
    static double droop(double frequency) {
        double x = Math.PI * frequency;
        return x == 0 ? 1 : StrictMath.pow(StrictMath.sin(x) / x, POINTS);
    }

    /** Writes one (re, im) pair for each process, {@code cycles} Doppler cycles after time zero. */
    public void at(double cycles, float[] values) {
        double position = cycles * grid.pointsPerCycle();
        long index = (long) Math.floor(position);
        if (newest < index - 2 || newest > index + 2) {
            newest = index - 2;
        }
        while (newest < index + 2) {
            newest++;
            grid.read(newest, point(newest));
        }
        double f = position - (double) index;
        double g = 1 - f;
        float w0 = (float) (g * g * g / 6);
        float w1 = (float) (2.0 / 3 - f * f * (1 - f / 2));
        float w2 = (float) (2.0 / 3 - g * g * (1 - g / 2));
        float w3 = (float) (f * f * f / 6);
        float[] p0 = point(index - 1);
        float[] p1 = point(index);
        float[] p2 = point(index + 1);
        float[] p3 = point(index + 2);
        for (int k = 0; k < p0.length; k++) {
            values[k] = w0 * p0[k] + w1 * p1[k] + w2 * p2[k] + w3 * p3[k];
        }
    }

    private float[] point(long index) {
        return points[(int) (index & (POINTS - 1))];
    }
}
