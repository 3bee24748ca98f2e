package dev.fadeline.dsp;

import org.apache.commons.math3.complex.Complex;

/** Arithmetic on frequency responses: (re, im) pairs on an even grid that is centred on 0 Hz. */
public final class Responses {
    private Responses() {}

    public static void addPath(double[] response, double spacing, double delay, double re, double im) {
        int bins = response.length / 2;
        double stepRe = Turns.cos(spacing * delay);
        double stepIm = -Turns.sin(spacing * delay);
        double first = (bins - 1) / 2.0 * spacing * delay;
        double x = re * Turns.cos(first) - im * Turns.sin(first);
        double y = re * Turns.sin(first) + im * Turns.cos(first);
        for (int k = 0; k < bins; k++) {
            response[2 * k] += x;
            response[2 * k + 1] += y;
            double turned = x * stepRe - y * stepIm;
            y = x * stepIm + y * stepRe;
            x = turned;
        }
    }

    public static double[] divide(double[] a, double[] b) {
        double[] ratio = new double[a.length];
        for (int k = 0; k < a.length; k += 2) {
            double power = b[k] * b[k] + b[k + 1] * b[k + 1];
            ratio[k] = power == 0 ? 0 : (a[k] * b[k] + a[k + 1] * b[k + 1]) / power;
            ratio[k + 1] = power == 0 ? 0 : (a[k + 1] * b[k] - a[k] * b[k + 1]) / power;
        }
        return ratio;
    }

    /** The mean of a times the conjugate of b. */
    public static Complex inner(double[] a, double[] b) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < a.length; k += 2) {
            re += a[k] * b[k] + a[k + 1] * b[k + 1];
            im += a[k + 1] * b[k] - a[k] * b[k + 1];
        }
        return new Complex(2 * re / a.length, 2 * im / a.length);
    }

    public static double power(double[] a) {
        return inner(a, a).getReal();
    }

    /** The mean power of the difference. */
    public static double distance(double[] a, double[] b) {
        return power(a) + power(b) - 2 * inner(a, b).getReal();
    }
}
