package dev.fadeline.dsp;

import static dev.fadeline.dsp.Kernels.ORIGIN;
import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.LANES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** The delay line's vector loops, written out flat for the reason given in {@link Lanes}. Sums stay in registers. */
final class VectorPaths {
    private static final float[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

    private VectorPaths() {}

    static void filterPair(float[] xi, float[] xq, int from, float[] taps, int first, int mirrored, int count) {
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
            ai0.intoArray(xi, first + k);
            ai1.intoArray(xi, first + k + LANES);
            aq0.intoArray(xq, first + k);
            aq1.intoArray(xq, first + k + LANES);
            bi0.intoArray(xi, mirrored + k);
            bi1.intoArray(xi, mirrored + k + LANES);
            bq0.intoArray(xq, mirrored + k);
            bq1.intoArray(xq, mirrored + k + LANES);
        }
    }

    /** Adds paths to one output, two vectors (A and B) at a time. */
    static void addToOne(Tile tile, int from, int to, int link, int output) {
        float[] xi = tile.planes.i(0);
        float[] xq = tile.planes.q(0);
        int[] offsets = tile.offsets;
        float[] weights = tile.weights;
        int[] rows = tile.rows;
        float[] gains = tile.gains;
        int start = tile.knot + 2 * link;
        int rise = tile.rise + 2 * link;
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        for (int k = 0; k < tile.count; k += 2 * LANES) {
            FloatVector rampA = fromArray(FLOATS, LANE_NUMBERS, 0).add((float) (tile.first + k));
            FloatVector rampB = fromArray(FLOATS, LANE_NUMBERS, 0).add((float) (tile.first + k + LANES));
            FloatVector si0A = fromArray(FLOATS, yi0, ORIGIN + k);
            FloatVector sq0A = fromArray(FLOATS, yq0, ORIGIN + k);
            FloatVector si0B = fromArray(FLOATS, yi0, ORIGIN + k + LANES);
            FloatVector sq0B = fromArray(FLOATS, yq0, ORIGIN + k + LANES);
            for (int path = from; path < to; path++) {
                int at = offsets[4 * path] + k;
                FloatVector w = broadcast(FLOATS, weights[4 * path]);
                FloatVector ziA = fromArray(FLOATS, xi, at).mul(w);
                FloatVector zqA = fromArray(FLOATS, xq, at).mul(w);
                FloatVector ziB = fromArray(FLOATS, xi, at + LANES).mul(w);
                FloatVector zqB = fromArray(FLOATS, xq, at + LANES).mul(w);
                at = offsets[4 * path + 1] + k;
                w = broadcast(FLOATS, weights[4 * path + 1]);
                ziA = fromArray(FLOATS, xi, at).fma(w, ziA);
                zqA = fromArray(FLOATS, xq, at).fma(w, zqA);
                ziB = fromArray(FLOATS, xi, at + LANES).fma(w, ziB);
                zqB = fromArray(FLOATS, xq, at + LANES).fma(w, zqB);
                at = offsets[4 * path + 2] + k;
                w = broadcast(FLOATS, weights[4 * path + 2]);
                ziA = fromArray(FLOATS, xi, at).fma(w, ziA);
                zqA = fromArray(FLOATS, xq, at).fma(w, zqA);
                ziB = fromArray(FLOATS, xi, at + LANES).fma(w, ziB);
                zqB = fromArray(FLOATS, xq, at + LANES).fma(w, zqB);
                at = offsets[4 * path + 3] + k;
                w = broadcast(FLOATS, weights[4 * path + 3]);
                ziA = fromArray(FLOATS, xi, at).fma(w, ziA);
                zqA = fromArray(FLOATS, xq, at).fma(w, zqA);
                ziB = fromArray(FLOATS, xi, at + LANES).fma(w, ziB);
                zqB = fromArray(FLOATS, xq, at + LANES).fma(w, zqB);
                int row = rows[path];
                FloatVector re = rampA.fma(broadcast(FLOATS, gains[rise + row]), broadcast(FLOATS, gains[start + row]));
                FloatVector im =
                        rampA.fma(broadcast(FLOATS, gains[rise + row + 1]), broadcast(FLOATS, gains[start + row + 1]));
                si0A = zqA.neg().fma(im, ziA.fma(re, si0A));
                sq0A = zqA.fma(re, ziA.fma(im, sq0A));
                re = rampB.fma(broadcast(FLOATS, gains[rise + row]), broadcast(FLOATS, gains[start + row]));
                im = rampB.fma(broadcast(FLOATS, gains[rise + row + 1]), broadcast(FLOATS, gains[start + row + 1]));
                si0B = zqB.neg().fma(im, ziB.fma(re, si0B));
                sq0B = zqB.fma(re, ziB.fma(im, sq0B));
            }
            si0A.intoArray(yi0, ORIGIN + k);
            sq0A.intoArray(yq0, ORIGIN + k);
            si0B.intoArray(yi0, ORIGIN + k + LANES);
            sq0B.intoArray(yq0, ORIGIN + k + LANES);
        }
    }

    /** Adds paths to two outputs, which share each path's delayed signal. */
    static void addToTwo(Tile tile, int from, int to, int link, int output) {
        float[] xi = tile.planes.i(0);
        float[] xq = tile.planes.q(0);
        int[] offsets = tile.offsets;
        float[] weights = tile.weights;
        int[] rows = tile.rows;
        float[] gains = tile.gains;
        int start = tile.knot + 2 * link;
        int rise = tile.rise + 2 * link;
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        float[] yi1 = tile.sums.i(output + 1);
        float[] yq1 = tile.sums.q(output + 1);
        for (int k = 0; k < tile.count; k += 2 * LANES) {
            FloatVector rampA = fromArray(FLOATS, LANE_NUMBERS, 0).add((float) (tile.first + k));
            FloatVector rampB = fromArray(FLOATS, LANE_NUMBERS, 0).add((float) (tile.first + k + LANES));
            FloatVector si0A = fromArray(FLOATS, yi0, ORIGIN + k);
            FloatVector sq0A = fromArray(FLOATS, yq0, ORIGIN + k);
            FloatVector si0B = fromArray(FLOATS, yi0, ORIGIN + k + LANES);
            FloatVector sq0B = fromArray(FLOATS, yq0, ORIGIN + k + LANES);
            FloatVector si1A = fromArray(FLOATS, yi1, ORIGIN + k);
            FloatVector sq1A = fromArray(FLOATS, yq1, ORIGIN + k);
            FloatVector si1B = fromArray(FLOATS, yi1, ORIGIN + k + LANES);
            FloatVector sq1B = fromArray(FLOATS, yq1, ORIGIN + k + LANES);
            for (int path = from; path < to; path++) {
                int at = offsets[4 * path] + k;
                FloatVector w = broadcast(FLOATS, weights[4 * path]);
                FloatVector ziA = fromArray(FLOATS, xi, at).mul(w);
                FloatVector zqA = fromArray(FLOATS, xq, at).mul(w);
                FloatVector ziB = fromArray(FLOATS, xi, at + LANES).mul(w);
                FloatVector zqB = fromArray(FLOATS, xq, at + LANES).mul(w);
                at = offsets[4 * path + 1] + k;
                w = broadcast(FLOATS, weights[4 * path + 1]);
                ziA = fromArray(FLOATS, xi, at).fma(w, ziA);
                zqA = fromArray(FLOATS, xq, at).fma(w, zqA);
                ziB = fromArray(FLOATS, xi, at + LANES).fma(w, ziB);
                zqB = fromArray(FLOATS, xq, at + LANES).fma(w, zqB);
                at = offsets[4 * path + 2] + k;
                w = broadcast(FLOATS, weights[4 * path + 2]);
                ziA = fromArray(FLOATS, xi, at).fma(w, ziA);
                zqA = fromArray(FLOATS, xq, at).fma(w, zqA);
                ziB = fromArray(FLOATS, xi, at + LANES).fma(w, ziB);
                zqB = fromArray(FLOATS, xq, at + LANES).fma(w, zqB);
                at = offsets[4 * path + 3] + k;
                w = broadcast(FLOATS, weights[4 * path + 3]);
                ziA = fromArray(FLOATS, xi, at).fma(w, ziA);
                zqA = fromArray(FLOATS, xq, at).fma(w, zqA);
                ziB = fromArray(FLOATS, xi, at + LANES).fma(w, ziB);
                zqB = fromArray(FLOATS, xq, at + LANES).fma(w, zqB);
                int row = rows[path];
                FloatVector re = rampA.fma(broadcast(FLOATS, gains[rise + row]), broadcast(FLOATS, gains[start + row]));
                FloatVector im =
                        rampA.fma(broadcast(FLOATS, gains[rise + row + 1]), broadcast(FLOATS, gains[start + row + 1]));
                si0A = zqA.neg().fma(im, ziA.fma(re, si0A));
                sq0A = zqA.fma(re, ziA.fma(im, sq0A));
                re = rampB.fma(broadcast(FLOATS, gains[rise + row]), broadcast(FLOATS, gains[start + row]));
                im = rampB.fma(broadcast(FLOATS, gains[rise + row + 1]), broadcast(FLOATS, gains[start + row + 1]));
                si0B = zqB.neg().fma(im, ziB.fma(re, si0B));
                sq0B = zqB.fma(re, ziB.fma(im, sq0B));
                re = rampA.fma(broadcast(FLOATS, gains[rise + row + 2]), broadcast(FLOATS, gains[start + row + 2]));
                im = rampA.fma(broadcast(FLOATS, gains[rise + row + 3]), broadcast(FLOATS, gains[start + row + 3]));
                si1A = zqA.neg().fma(im, ziA.fma(re, si1A));
                sq1A = zqA.fma(re, ziA.fma(im, sq1A));
                re = rampB.fma(broadcast(FLOATS, gains[rise + row + 2]), broadcast(FLOATS, gains[start + row + 2]));
                im = rampB.fma(broadcast(FLOATS, gains[rise + row + 3]), broadcast(FLOATS, gains[start + row + 3]));
                si1B = zqB.neg().fma(im, ziB.fma(re, si1B));
                sq1B = zqB.fma(re, ziB.fma(im, sq1B));
            }
            si0A.intoArray(yi0, ORIGIN + k);
            sq0A.intoArray(yq0, ORIGIN + k);
            si0B.intoArray(yi0, ORIGIN + k + LANES);
            sq0B.intoArray(yq0, ORIGIN + k + LANES);
            si1A.intoArray(yi1, ORIGIN + k);
            sq1A.intoArray(yq1, ORIGIN + k);
            si1B.intoArray(yi1, ORIGIN + k + LANES);
            sq1B.intoArray(yq1, ORIGIN + k + LANES);
        }
    }

    /** Adds paths to four outputs. */
    static void addToFour(Tile tile, int from, int to, int link, int output) {
        float[] xi = tile.planes.i(0);
        float[] xq = tile.planes.q(0);
        int[] offsets = tile.offsets;
        float[] weights = tile.weights;
        int[] rows = tile.rows;
        float[] gains = tile.gains;
        int start = tile.knot + 2 * link;
        int rise = tile.rise + 2 * link;
        float[] yi0 = tile.sums.i(output);
        float[] yq0 = tile.sums.q(output);
        float[] yi1 = tile.sums.i(output + 1);
        float[] yq1 = tile.sums.q(output + 1);
        float[] yi2 = tile.sums.i(output + 2);
        float[] yq2 = tile.sums.q(output + 2);
        float[] yi3 = tile.sums.i(output + 3);
        float[] yq3 = tile.sums.q(output + 3);
        for (int k = 0; k < tile.count; k += LANES) {
            FloatVector ramp = fromArray(FLOATS, LANE_NUMBERS, 0).add((float) (tile.first + k));
            FloatVector si0 = fromArray(FLOATS, yi0, ORIGIN + k);
            FloatVector sq0 = fromArray(FLOATS, yq0, ORIGIN + k);
            FloatVector si1 = fromArray(FLOATS, yi1, ORIGIN + k);
            FloatVector sq1 = fromArray(FLOATS, yq1, ORIGIN + k);
            FloatVector si2 = fromArray(FLOATS, yi2, ORIGIN + k);
            FloatVector sq2 = fromArray(FLOATS, yq2, ORIGIN + k);
            FloatVector si3 = fromArray(FLOATS, yi3, ORIGIN + k);
            FloatVector sq3 = fromArray(FLOATS, yq3, ORIGIN + k);
            for (int path = from; path < to; path++) {
                int at = offsets[4 * path] + k;
                FloatVector w = broadcast(FLOATS, weights[4 * path]);
                FloatVector zi = fromArray(FLOATS, xi, at).mul(w);
                FloatVector zq = fromArray(FLOATS, xq, at).mul(w);
                at = offsets[4 * path + 1] + k;
                w = broadcast(FLOATS, weights[4 * path + 1]);
                zi = fromArray(FLOATS, xi, at).fma(w, zi);
                zq = fromArray(FLOATS, xq, at).fma(w, zq);
                at = offsets[4 * path + 2] + k;
                w = broadcast(FLOATS, weights[4 * path + 2]);
                zi = fromArray(FLOATS, xi, at).fma(w, zi);
                zq = fromArray(FLOATS, xq, at).fma(w, zq);
                at = offsets[4 * path + 3] + k;
                w = broadcast(FLOATS, weights[4 * path + 3]);
                zi = fromArray(FLOATS, xi, at).fma(w, zi);
                zq = fromArray(FLOATS, xq, at).fma(w, zq);
                int row = rows[path];
                FloatVector re = ramp.fma(broadcast(FLOATS, gains[rise + row]), broadcast(FLOATS, gains[start + row]));
                FloatVector im =
                        ramp.fma(broadcast(FLOATS, gains[rise + row + 1]), broadcast(FLOATS, gains[start + row + 1]));
                si0 = zq.neg().fma(im, zi.fma(re, si0));
                sq0 = zq.fma(re, zi.fma(im, sq0));
                re = ramp.fma(broadcast(FLOATS, gains[rise + row + 2]), broadcast(FLOATS, gains[start + row + 2]));
                im = ramp.fma(broadcast(FLOATS, gains[rise + row + 3]), broadcast(FLOATS, gains[start + row + 3]));
                si1 = zq.neg().fma(im, zi.fma(re, si1));
                sq1 = zq.fma(re, zi.fma(im, sq1));
                re = ramp.fma(broadcast(FLOATS, gains[rise + row + 4]), broadcast(FLOATS, gains[start + row + 4]));
                im = ramp.fma(broadcast(FLOATS, gains[rise + row + 5]), broadcast(FLOATS, gains[start + row + 5]));
                si2 = zq.neg().fma(im, zi.fma(re, si2));
                sq2 = zq.fma(re, zi.fma(im, sq2));
                re = ramp.fma(broadcast(FLOATS, gains[rise + row + 6]), broadcast(FLOATS, gains[start + row + 6]));
                im = ramp.fma(broadcast(FLOATS, gains[rise + row + 7]), broadcast(FLOATS, gains[start + row + 7]));
                si3 = zq.neg().fma(im, zi.fma(re, si3));
                sq3 = zq.fma(re, zi.fma(im, sq3));
            }
            si0.intoArray(yi0, ORIGIN + k);
            sq0.intoArray(yq0, ORIGIN + k);
            si1.intoArray(yi1, ORIGIN + k);
            sq1.intoArray(yq1, ORIGIN + k);
            si2.intoArray(yi2, ORIGIN + k);
            sq2.intoArray(yq2, ORIGIN + k);
            si3.intoArray(yi3, ORIGIN + k);
            sq3.intoArray(yq3, ORIGIN + k);
        }
    }
}
