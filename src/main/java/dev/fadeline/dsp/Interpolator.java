package dev.fadeline.dsp;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;

/** Near-minimax weights that give a band-limited signal's value between its samples. */
public final class Interpolator {
    private final int taps;
    private final double[] nodes;
    private final DecompositionSolver solver;

    /** For {@code taps} samples, an even number, of a signal that fills the central {@code share} of the rate. */
    public Interpolator(int taps, double share) {
        this.taps = taps;
        // Least squares on Chebyshev nodes spreads the error evenly over the band, edges included.
        nodes = new double[2 * taps];
        double[][] response = new double[2 * nodes.length][taps];
        for (int n = 0; n < nodes.length; n++) {
            nodes[n] = Math.PI * share * StrictMath.cos(Math.PI * (n + 0.5) / (2 * nodes.length));
            for (int t = 0; t < taps; t++) {
                response[2 * n][t] = StrictMath.cos(nodes[n] * place(t));
                response[2 * n + 1][t] = StrictMath.sin(nodes[n] * place(t));
            }
        }
        solver = new QRDecomposition(MatrixUtils.createRealMatrix(response)).getSolver();
    }

    /** The shortest interpolator whose error at {@code fraction} is under {@code error} at every frequency. */
    public static Interpolator shortest(double share, double fraction, double error) {
        // The error falls by about this factor with each pair of taps; the search starts a little short of that.
        double perPair = Math.pow(Math.tan(Math.PI * share / 4), 2);
        int taps = 2 * Math.max(2, (int) (0.65 * Math.log(error) / Math.log(perPair)));
        Interpolator design = new Interpolator(taps, share);
        while (design.worstError(fraction) > error) {
            design = new Interpolator(design.taps + 2, share);
        }
        return design;
    }

    public int taps() {
        return taps;
    }

    /** Weights for the value {@code fraction} of the way from sample {@code taps / 2 - 1} to the next. */
    public float[] weights(double fraction) {
        double[] wanted = new double[2 * nodes.length];
        for (int n = 0; n < nodes.length; n++) {
            wanted[2 * n] = StrictMath.cos(nodes[n] * fraction);
            wanted[2 * n + 1] = StrictMath.sin(nodes[n] * fraction);
        }
        double[] solution = solver.solve(new ArrayRealVector(wanted, false)).toArray();
        float[] weights = new float[taps];
        for (int t = 0; t < taps; t++) {
            weights[t] = Math.abs(solution[t]) < 1e-9 ? 0 : (float) solution[t];
        }
        return weights;
    }

    private int place(int tap) {
        return tap - (taps / 2 - 1);
    }

    private double worstError(double fraction) {
        float[] weights = weights(fraction);
        double worst = 0;
        for (double frequency : nodes) {
            double re = -1;
            double im = 0;
            for (int t = 0; t < taps; t++) {
                re += weights[t] * StrictMath.cos(frequency * (place(t) - fraction));
                im += weights[t] * StrictMath.sin(frequency * (place(t) - fraction));
            }
            worst = Math.max(worst, Math.sqrt(re * re + im * im));
        }
        return worst;
    }
}
