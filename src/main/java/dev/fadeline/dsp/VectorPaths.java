package dev.fadeline.dsp;

import static dev.fadeline.dsp.Kernels.ORIGIN;
import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.LANES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/**
 * The delay line's vector loops, written out flat for the reason given in {@link Lanes}. Gains advance by addition, on
 * units that the multiplies leave idle. They always start from the segment's knot, so that the rounding does not depend
 * on where a block begins.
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
        for (int k = 0; k < count; k += 2 * LANES) {
            FloatVector ai0 = broadcast(FLOATS, 0f);
            FloatVector ai1 = ai0;
            FloatVector aq0 = ai0;
            FloatVector aq1 = ai0;
            FloatVector bi0 = ai0;
            FloatVector bi1 = ai0;
            FloatVector bq0 = ai0;
            FloatVector bq1 = ai0;
            for (int t = 0; t <= last; t++) {
                FloatVector a = broadcast(FLOATS, taps[t]);
                FloatVector b = broadcast(FLOATS, taps[last - t]);
                FloatVector x = fromArray(FLOATS, xi, from + k + t);
                ai0 = x.fma(a, ai0);
                bi0 = x.fma(b, bi0);
                x = fromArray(FLOATS, xi, from + k + t + LANES);
                ai1 = x.fma(a, ai1);
                bi1 = x.fma(b, bi1);
                x = fromArray(FLOATS, xq, from + k + t);
                aq0 = x.fma(a, aq0);
                bq0 = x.fma(b, bq0);
                x = fromArray(FLOATS, xq, from + k + t + LANES);
                aq1 = x.fma(a, aq1);
                bq1 = x.fma(b, bq1);
            }
            ai0.intoArray(yi, first + k);
            ai1.intoArray(yi, first + k + LANES);
            aq0.intoArray(yq, first + k);
            aq1.intoArray(yq, first + k + LANES);
            bi0.intoArray(yi, mirrored + k);
            bi1.intoArray(yi, mirrored + k + LANES);
            bq0.intoArray(yq, mirrored + k);
            bq1.intoArray(yq, mirrored + k + LANES);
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
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        float[] gains = tile.gains;
        int start = tile.knot + gain;
        int end = tile.nextKnot + gain;
        FloatVector lanes = fromArray(FLOATS, LANE_NUMBERS, 0).mul(1f / LANES);
        float share = tile.rampStep * LANES;
        FloatVector reStep0 = broadcast(FLOATS, (gains[end] - gains[start]) * share);
        FloatVector re0 = lanes.fma(reStep0, broadcast(FLOATS, gains[start]));
        FloatVector imStep0 = broadcast(FLOATS, (gains[end + 1] - gains[start + 1]) * share);
        FloatVector im0 = lanes.fma(imStep0, broadcast(FLOATS, gains[start + 1]));
        for (int k = 0; k < tile.first; k += LANES) {
            re0 = re0.add(reStep0);
            im0 = im0.add(imStep0);
        }
        FloatVector w0 = broadcast(FLOATS, tile.weights[point]);
        FloatVector w1 = broadcast(FLOATS, tile.weights[point + 1]);
        FloatVector w2 = broadcast(FLOATS, tile.weights[point + 2]);
        FloatVector w3 = broadcast(FLOATS, tile.weights[point + 3]);
        int count = tile.count;
        for (int k = 0; k < count; k += LANES) {
            FloatVector zi = fromArray(FLOATS, xi, at0 + k).mul(w0);
            zi = fromArray(FLOATS, xi, at1 + k).fma(w1, zi);
            zi = fromArray(FLOATS, xi, at2 + k).fma(w2, zi);
            zi = fromArray(FLOATS, xi, at3 + k).fma(w3, zi);
            FloatVector zq = fromArray(FLOATS, xq, at0 + k).mul(w0);
            zq = fromArray(FLOATS, xq, at1 + k).fma(w1, zq);
            zq = fromArray(FLOATS, xq, at2 + k).fma(w2, zq);
            zq = fromArray(FLOATS, xq, at3 + k).fma(w3, zq);
            FloatVector minusZq = zq.neg();
            minusZq.fma(im0, zi.fma(re0, fromArray(FLOATS, yi0, ORIGIN + k))).intoArray(yi0, ORIGIN + k);
            zq.fma(re0, zi.fma(im0, fromArray(FLOATS, yq0, ORIGIN + k))).intoArray(yq0, ORIGIN + k);
            re0 = re0.add(reStep0);
            im0 = im0.add(imStep0);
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
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        float[] yi1 = tile.sums.i(output + 1);
        float[] yq1 = tile.sums.q(output + 1);
        float[] gains = tile.gains;
        int start = tile.knot + gain;
        int end = tile.nextKnot + gain;
        FloatVector lanes = fromArray(FLOATS, LANE_NUMBERS, 0).mul(1f / LANES);
        float share = tile.rampStep * LANES;
        FloatVector reStep0 = broadcast(FLOATS, (gains[end] - gains[start]) * share);
        FloatVector re0 = lanes.fma(reStep0, broadcast(FLOATS, gains[start]));
        FloatVector imStep0 = broadcast(FLOATS, (gains[end + 1] - gains[start + 1]) * share);
        FloatVector im0 = lanes.fma(imStep0, broadcast(FLOATS, gains[start + 1]));
        FloatVector reStep1 = broadcast(FLOATS, (gains[end + 2] - gains[start + 2]) * share);
        FloatVector re1 = lanes.fma(reStep1, broadcast(FLOATS, gains[start + 2]));
        FloatVector imStep1 = broadcast(FLOATS, (gains[end + 3] - gains[start + 3]) * share);
        FloatVector im1 = lanes.fma(imStep1, broadcast(FLOATS, gains[start + 3]));
        for (int k = 0; k < tile.first; k += LANES) {
            re0 = re0.add(reStep0);
            im0 = im0.add(imStep0);
            re1 = re1.add(reStep1);
            im1 = im1.add(imStep1);
        }
        FloatVector w0 = broadcast(FLOATS, tile.weights[point]);
        FloatVector w1 = broadcast(FLOATS, tile.weights[point + 1]);
        FloatVector w2 = broadcast(FLOATS, tile.weights[point + 2]);
        FloatVector w3 = broadcast(FLOATS, tile.weights[point + 3]);
        int count = tile.count;
        for (int k = 0; k < count; k += LANES) {
            FloatVector zi = fromArray(FLOATS, xi, at0 + k).mul(w0);
            zi = fromArray(FLOATS, xi, at1 + k).fma(w1, zi);
            zi = fromArray(FLOATS, xi, at2 + k).fma(w2, zi);
            zi = fromArray(FLOATS, xi, at3 + k).fma(w3, zi);
            FloatVector zq = fromArray(FLOATS, xq, at0 + k).mul(w0);
            zq = fromArray(FLOATS, xq, at1 + k).fma(w1, zq);
            zq = fromArray(FLOATS, xq, at2 + k).fma(w2, zq);
            zq = fromArray(FLOATS, xq, at3 + k).fma(w3, zq);
            FloatVector minusZq = zq.neg();
            minusZq.fma(im0, zi.fma(re0, fromArray(FLOATS, yi0, ORIGIN + k))).intoArray(yi0, ORIGIN + k);
            zq.fma(re0, zi.fma(im0, fromArray(FLOATS, yq0, ORIGIN + k))).intoArray(yq0, ORIGIN + k);
            minusZq.fma(im1, zi.fma(re1, fromArray(FLOATS, yi1, ORIGIN + k))).intoArray(yi1, ORIGIN + k);
            zq.fma(re1, zi.fma(im1, fromArray(FLOATS, yq1, ORIGIN + k))).intoArray(yq1, ORIGIN + k);
            re0 = re0.add(reStep0);
            im0 = im0.add(imStep0);
            re1 = re1.add(reStep1);
            im1 = im1.add(imStep1);
        }
    }

    /** Adds a path to four outputs. */
    static void addToFour(Tile tile, int point, int gain, int output) {
        float[] xi = tile.planes.i(0);
        float[] xq = tile.planes.q(0);
        int at0 = tile.offsets[point];
        int at1 = tile.offsets[point + 1];
        int at2 = tile.offsets[point + 2];
        int at3 = tile.offsets[point + 3];
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        float[] yi1 = tile.sums.i(output + 1);
        float[] yq1 = tile.sums.q(output + 1);
        float[] yi2 = tile.sums.i(output + 2);
        float[] yq2 = tile.sums.q(output + 2);
        float[] yi3 = tile.sums.i(output + 3);
        float[] yq3 = tile.sums.q(output + 3);
        float[] gains = tile.gains;
        int start = tile.knot + gain;
        int end = tile.nextKnot + gain;
        FloatVector lanes = fromArray(FLOATS, LANE_NUMBERS, 0).mul(1f / LANES);
        float share = tile.rampStep * LANES;
        FloatVector reStep0 = broadcast(FLOATS, (gains[end] - gains[start]) * share);
        FloatVector re0 = lanes.fma(reStep0, broadcast(FLOATS, gains[start]));
        FloatVector imStep0 = broadcast(FLOATS, (gains[end + 1] - gains[start + 1]) * share);
        FloatVector im0 = lanes.fma(imStep0, broadcast(FLOATS, gains[start + 1]));
        FloatVector reStep1 = broadcast(FLOATS, (gains[end + 2] - gains[start + 2]) * share);
        FloatVector re1 = lanes.fma(reStep1, broadcast(FLOATS, gains[start + 2]));
        FloatVector imStep1 = broadcast(FLOATS, (gains[end + 3] - gains[start + 3]) * share);
        FloatVector im1 = lanes.fma(imStep1, broadcast(FLOATS, gains[start + 3]));
        FloatVector reStep2 = broadcast(FLOATS, (gains[end + 4] - gains[start + 4]) * share);
        FloatVector re2 = lanes.fma(reStep2, broadcast(FLOATS, gains[start + 4]));
        FloatVector imStep2 = broadcast(FLOATS, (gains[end + 5] - gains[start + 5]) * share);
        FloatVector im2 = lanes.fma(imStep2, broadcast(FLOATS, gains[start + 5]));
        FloatVector reStep3 = broadcast(FLOATS, (gains[end + 6] - gains[start + 6]) * share);
        FloatVector re3 = lanes.fma(reStep3, broadcast(FLOATS, gains[start + 6]));
        FloatVector imStep3 = broadcast(FLOATS, (gains[end + 7] - gains[start + 7]) * share);
        FloatVector im3 = lanes.fma(imStep3, broadcast(FLOATS, gains[start + 7]));
        for (int k = 0; k < tile.first; k += LANES) {
            re0 = re0.add(reStep0);
            im0 = im0.add(imStep0);
            re1 = re1.add(reStep1);
            im1 = im1.add(imStep1);
            re2 = re2.add(reStep2);
            im2 = im2.add(imStep2);
            re3 = re3.add(reStep3);
            im3 = im3.add(imStep3);
        }
        FloatVector w0 = broadcast(FLOATS, tile.weights[point]);
        FloatVector w1 = broadcast(FLOATS, tile.weights[point + 1]);
        FloatVector w2 = broadcast(FLOATS, tile.weights[point + 2]);
        FloatVector w3 = broadcast(FLOATS, tile.weights[point + 3]);
        int count = tile.count;
        for (int k = 0; k < count; k += LANES) {
            FloatVector zi = fromArray(FLOATS, xi, at0 + k).mul(w0);
            zi = fromArray(FLOATS, xi, at1 + k).fma(w1, zi);
            zi = fromArray(FLOATS, xi, at2 + k).fma(w2, zi);
            zi = fromArray(FLOATS, xi, at3 + k).fma(w3, zi);
            FloatVector zq = fromArray(FLOATS, xq, at0 + k).mul(w0);
            zq = fromArray(FLOATS, xq, at1 + k).fma(w1, zq);
            zq = fromArray(FLOATS, xq, at2 + k).fma(w2, zq);
            zq = fromArray(FLOATS, xq, at3 + k).fma(w3, zq);
            FloatVector minusZq = zq.neg();
            minusZq.fma(im0, zi.fma(re0, fromArray(FLOATS, yi0, ORIGIN + k))).intoArray(yi0, ORIGIN + k);
            zq.fma(re0, zi.fma(im0, fromArray(FLOATS, yq0, ORIGIN + k))).intoArray(yq0, ORIGIN + k);
            minusZq.fma(im1, zi.fma(re1, fromArray(FLOATS, yi1, ORIGIN + k))).intoArray(yi1, ORIGIN + k);
            zq.fma(re1, zi.fma(im1, fromArray(FLOATS, yq1, ORIGIN + k))).intoArray(yq1, ORIGIN + k);
            minusZq.fma(im2, zi.fma(re2, fromArray(FLOATS, yi2, ORIGIN + k))).intoArray(yi2, ORIGIN + k);
            zq.fma(re2, zi.fma(im2, fromArray(FLOATS, yq2, ORIGIN + k))).intoArray(yq2, ORIGIN + k);
            minusZq.fma(im3, zi.fma(re3, fromArray(FLOATS, yi3, ORIGIN + k))).intoArray(yi3, ORIGIN + k);
            zq.fma(re3, zi.fma(im3, fromArray(FLOATS, yq3, ORIGIN + k))).intoArray(yq3, ORIGIN + k);
            re0 = re0.add(reStep0);
            im0 = im0.add(imStep0);
            re1 = re1.add(reStep1);
            im1 = im1.add(imStep1);
            re2 = re2.add(reStep2);
            im2 = im2.add(imStep2);
            re3 = re3.add(reStep3);
            im3 = im3.add(imStep3);
        }
    }
}
