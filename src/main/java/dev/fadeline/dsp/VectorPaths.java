package dev.fadeline.dsp;

import static dev.fadeline.dsp.Kernels.ORIGIN;
import static dev.fadeline.dsp.Lanes.all;
import static dev.fadeline.dsp.Lanes.fma;
import static dev.fadeline.dsp.Lanes.load;

import jdk.incubator.vector.FloatVector;

/**
 * The delay line's vector loops. Each is written out flat: a vector that crosses a call which the compiler does not
 * inline becomes a heap object, and the loop runs fifty times slower.
 */
final class VectorPaths {
    private static final float[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

    private VectorPaths() {}

    static void filterPair(
            float[] xi,
            float[] xq,
            int from,
            float[] taps,
            float[] yi,
            float[] yq,
            int first,
            int mirrored,
            int count) {
        int last = taps.length - 1;
        for (int k = 0; k < count; k += 2 * Lanes.COUNT) {
            FloatVector ai0 = all(0);
            FloatVector ai1 = ai0;
            FloatVector aq0 = ai0;
            FloatVector aq1 = ai0;
            FloatVector bi0 = ai0;
            FloatVector bi1 = ai0;
            FloatVector bq0 = ai0;
            FloatVector bq1 = ai0;
            for (int t = 0; t <= last; t++) {
                FloatVector a = all(taps[t]);
                FloatVector b = all(taps[last - t]);
                FloatVector x = load(xi, from + k + t);
                ai0 = fma(x, a, ai0);
                bi0 = fma(x, b, bi0);
                x = load(xi, from + k + t + Lanes.COUNT);
                ai1 = fma(x, a, ai1);
                bi1 = fma(x, b, bi1);
                x = load(xq, from + k + t);
                aq0 = fma(x, a, aq0);
                bq0 = fma(x, b, bq0);
                x = load(xq, from + k + t + Lanes.COUNT);
                aq1 = fma(x, a, aq1);
                bq1 = fma(x, b, bq1);
            }
            ai0.intoArray(yi, first + k);
            ai1.intoArray(yi, first + k + Lanes.COUNT);
            aq0.intoArray(yq, first + k);
            aq1.intoArray(yq, first + k + Lanes.COUNT);
            bi0.intoArray(yi, mirrored + k);
            bi1.intoArray(yi, mirrored + k + Lanes.COUNT);
            bq0.intoArray(yq, mirrored + k);
            bq1.intoArray(yq, mirrored + k + Lanes.COUNT);
        }
    }

    /** Adds a path to one output. */
    static void addToOne(Tile tile, int point, int gain, int output) {
        float[] xi = tile.planes.i(0);
        float[] xq = tile.planes.q(0);
        int at0 = tile.offsets[point];
        int at1 = tile.offsets[point + 1];
        int at2 = tile.offsets[point + 2];
        int at3 = tile.offsets[point + 3];
        FloatVector w0 = all(tile.weights[point]);
        FloatVector w1 = all(tile.weights[point + 1]);
        FloatVector w2 = all(tile.weights[point + 2]);
        FloatVector w3 = all(tile.weights[point + 3]);
        float[] gains = tile.gains;
        int start = tile.knot + gain;
        int end = tile.nextKnot + gain;
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        FloatVector re0 = all(gains[start]);
        FloatVector reRise0 = all(gains[end] - gains[start]);
        FloatVector im0 = all(gains[start + 1]);
        FloatVector imRise0 = all(gains[end + 1] - gains[start + 1]);
        FloatVector ramp = load(LANE_NUMBERS, 0).mul(all(tile.rampStep)).add(all(tile.rampStart));
        FloatVector stride = all(tile.rampStep * Lanes.COUNT);
        int count = tile.count;
        for (int k = 0; k < count; k += Lanes.COUNT) {
            FloatVector zi = fma(load(xi, at1 + k), w1, load(xi, at0 + k).mul(w0));
            zi = fma(load(xi, at3 + k), w3, fma(load(xi, at2 + k), w2, zi));
            FloatVector zq = fma(load(xq, at1 + k), w1, load(xq, at0 + k).mul(w0));
            zq = fma(load(xq, at3 + k), w3, fma(load(xq, at2 + k), w2, zq));
            FloatVector minusZq = zq.neg();
            FloatVector re = fma(ramp, reRise0, re0);
            FloatVector im = fma(ramp, imRise0, im0);
            fma(minusZq, im, fma(zi, re, load(yi0, ORIGIN + k))).intoArray(yi0, ORIGIN + k);
            fma(zq, re, fma(zi, im, load(yq0, ORIGIN + k))).intoArray(yq0, ORIGIN + k);
            ramp = ramp.add(stride);
        }
    }

    /** Adds a path to two outputs, which share its delayed signal. */
    static void addToTwo(Tile tile, int point, int gain, int output) {
        float[] xi = tile.planes.i(0);
        float[] xq = tile.planes.q(0);
        int at0 = tile.offsets[point];
        int at1 = tile.offsets[point + 1];
        int at2 = tile.offsets[point + 2];
        int at3 = tile.offsets[point + 3];
        FloatVector w0 = all(tile.weights[point]);
        FloatVector w1 = all(tile.weights[point + 1]);
        FloatVector w2 = all(tile.weights[point + 2]);
        FloatVector w3 = all(tile.weights[point + 3]);
        float[] gains = tile.gains;
        int start = tile.knot + gain;
        int end = tile.nextKnot + gain;
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        FloatVector re0 = all(gains[start]);
        FloatVector reRise0 = all(gains[end] - gains[start]);
        FloatVector im0 = all(gains[start + 1]);
        FloatVector imRise0 = all(gains[end + 1] - gains[start + 1]);
        float[] yi1 = tile.sums.i(output + 1);
        float[] yq1 = tile.sums.q(output + 1);
        FloatVector re1 = all(gains[start + 2]);
        FloatVector reRise1 = all(gains[end + 2] - gains[start + 2]);
        FloatVector im1 = all(gains[start + 3]);
        FloatVector imRise1 = all(gains[end + 3] - gains[start + 3]);
        FloatVector ramp = load(LANE_NUMBERS, 0).mul(all(tile.rampStep)).add(all(tile.rampStart));
        FloatVector stride = all(tile.rampStep * Lanes.COUNT);
        int count = tile.count;
        for (int k = 0; k < count; k += Lanes.COUNT) {
            FloatVector zi = fma(load(xi, at1 + k), w1, load(xi, at0 + k).mul(w0));
            zi = fma(load(xi, at3 + k), w3, fma(load(xi, at2 + k), w2, zi));
            FloatVector zq = fma(load(xq, at1 + k), w1, load(xq, at0 + k).mul(w0));
            zq = fma(load(xq, at3 + k), w3, fma(load(xq, at2 + k), w2, zq));
            FloatVector minusZq = zq.neg();
            FloatVector re = fma(ramp, reRise0, re0);
            FloatVector im = fma(ramp, imRise0, im0);
            fma(minusZq, im, fma(zi, re, load(yi0, ORIGIN + k))).intoArray(yi0, ORIGIN + k);
            fma(zq, re, fma(zi, im, load(yq0, ORIGIN + k))).intoArray(yq0, ORIGIN + k);
            re = fma(ramp, reRise1, re1);
            im = fma(ramp, imRise1, im1);
            fma(minusZq, im, fma(zi, re, load(yi1, ORIGIN + k))).intoArray(yi1, ORIGIN + k);
            fma(zq, re, fma(zi, im, load(yq1, ORIGIN + k))).intoArray(yq1, ORIGIN + k);
            ramp = ramp.add(stride);
        }
    }
}
