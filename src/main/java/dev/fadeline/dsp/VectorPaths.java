package dev.fadeline.dsp;

import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.LANES;
import static dev.fadeline.dsp.Lanes.SMALL;
import static dev.fadeline.dsp.Tile.ALONE;
import static dev.fadeline.dsp.Tile.GAINS;
import static dev.fadeline.dsp.Tile.SLOPES;
import static dev.fadeline.dsp.Tile.STRIDE;
import static dev.fadeline.dsp.Tile.WEIGHTS;
import static java.lang.Float.floatToRawIntBits;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** The delay line's vector loops, flat for the reasons given in {@link Lanes}. The sums stay in registers while every path is delayed and added. */
final class VectorPaths {
    private static final float[] RAMP = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

    private VectorPaths() {}

    /** Sums the paths into one output, two vectors at a time. */
    static void sumOne(Tile tile, SampleBlock out, int to, int output) {
        float[] xi = tile.polyphaseBranches.i(0);
        float[] xq = tile.polyphaseBranches.q(0);
        float[] table = tile.pathTable;
        float[] yi0 = out.i(output);
        float[] yq0 = out.q(output);
        int pair = 2 * (output & 3);
        int rowsEnd = table.length & SMALL;
        int from = tile.from & SMALL;
        int end = from + (tile.count & SMALL);
        int shift = to - from;
        int along = tile.along - from;
        for (int k = from; k < end; k += 2 * LANES) {
            FloatVector ramp0 = fromArray(FLOATS, RAMP, 0).add(broadcast(FLOATS, (float) (along + k)));
            FloatVector i00 = broadcast(FLOATS, 0f);
            FloatVector q00 = i00;
            FloatVector ramp1 = fromArray(FLOATS, RAMP, 0).add(broadcast(FLOATS, (float) (along + k + LANES)));
            FloatVector i01 = i00;
            FloatVector q01 = i00;
            for (int row = 0; row < rowsEnd; row += STRIDE) {
                int at = (floatToRawIntBits(table[row]) + k) & SMALL;
                FloatVector zi0 = fromArray(FLOATS, xi, at);
                FloatVector zq0 = fromArray(FLOATS, xq, at);
                FloatVector zi1 = fromArray(FLOATS, xi, at + LANES);
                FloatVector zq1 = fromArray(FLOATS, xq, at + LANES);
                if (floatToRawIntBits(table[row + 1]) != ALONE) {
                    at = (floatToRawIntBits(table[row + 1]) + k) & SMALL;
                    FloatVector weight = broadcast(FLOATS, table[row + WEIGHTS + 1]);
                    zi0 = weight.fma(fromArray(FLOATS, xi, at), zi0);
                    zq0 = weight.fma(fromArray(FLOATS, xq, at), zq0);
                    zi1 = weight.fma(fromArray(FLOATS, xi, at + LANES), zi1);
                    zq1 = weight.fma(fromArray(FLOATS, xq, at + LANES), zq1);
                    at = (floatToRawIntBits(table[row + 2]) + k) & SMALL;
                    weight = broadcast(FLOATS, table[row + WEIGHTS + 2]);
                    zi0 = weight.fma(fromArray(FLOATS, xi, at), zi0);
                    zq0 = weight.fma(fromArray(FLOATS, xq, at), zq0);
                    zi1 = weight.fma(fromArray(FLOATS, xi, at + LANES), zi1);
                    zq1 = weight.fma(fromArray(FLOATS, xq, at + LANES), zq1);
                    at = (floatToRawIntBits(table[row + 3]) + k) & SMALL;
                    weight = broadcast(FLOATS, table[row + WEIGHTS + 3]);
                    zi0 = weight.fma(fromArray(FLOATS, xi, at), zi0);
                    zq0 = weight.fma(fromArray(FLOATS, xq, at), zq0);
                    zi1 = weight.fma(fromArray(FLOATS, xi, at + LANES), zi1);
                    zq1 = weight.fma(fromArray(FLOATS, xq, at + LANES), zq1);
                }
                FloatVector minus0 = zq0.neg();
                FloatVector minus1 = zq1.neg();
                FloatVector knotRe = broadcast(FLOATS, table[row + GAINS + pair]);
                FloatVector knotIm = broadcast(FLOATS, table[row + GAINS + pair + 1]);
                FloatVector slopeRe = broadcast(FLOATS, table[row + SLOPES + pair]);
                FloatVector slopeIm = broadcast(FLOATS, table[row + SLOPES + pair + 1]);
                FloatVector re = ramp0.fma(slopeRe, knotRe);
                FloatVector im = ramp0.fma(slopeIm, knotIm);
                i00 = minus0.fma(im, zi0.fma(re, i00));
                q00 = zq0.fma(re, zi0.fma(im, q00));
                re = ramp1.fma(slopeRe, knotRe);
                im = ramp1.fma(slopeIm, knotIm);
                i01 = minus1.fma(im, zi1.fma(re, i01));
                q01 = zq1.fma(re, zi1.fma(im, q01));
            }
            i00.intoArray(yi0, shift + k);
            q00.intoArray(yq0, shift + k);
            i01.intoArray(yi0, shift + k + LANES);
            q01.intoArray(yq0, shift + k + LANES);
        }
    }

    /** The same for the first two outputs. */
    static void sumTwo(Tile tile, SampleBlock out, int to) {
        float[] xi = tile.polyphaseBranches.i(0);
        float[] xq = tile.polyphaseBranches.q(0);
        float[] table = tile.pathTable;
        float[] yi0 = out.i(0);
        float[] yq0 = out.q(0);
        float[] yi1 = out.i(1);
        float[] yq1 = out.q(1);
        int rowsEnd = table.length & SMALL;
        int from = tile.from & SMALL;
        int end = from + (tile.count & SMALL);
        int shift = to - from;
        int along = tile.along - from;
        for (int k = from; k < end; k += 2 * LANES) {
            FloatVector ramp0 = fromArray(FLOATS, RAMP, 0).add(broadcast(FLOATS, (float) (along + k)));
            FloatVector i00 = broadcast(FLOATS, 0f);
            FloatVector q00 = i00;
            FloatVector i10 = i00;
            FloatVector q10 = i00;
            FloatVector ramp1 = fromArray(FLOATS, RAMP, 0).add(broadcast(FLOATS, (float) (along + k + LANES)));
            FloatVector i01 = i00;
            FloatVector q01 = i00;
            FloatVector i11 = i00;
            FloatVector q11 = i00;
            for (int row = 0; row < rowsEnd; row += STRIDE) {
                int at = (floatToRawIntBits(table[row]) + k) & SMALL;
                FloatVector zi0 = fromArray(FLOATS, xi, at);
                FloatVector zq0 = fromArray(FLOATS, xq, at);
                FloatVector zi1 = fromArray(FLOATS, xi, at + LANES);
                FloatVector zq1 = fromArray(FLOATS, xq, at + LANES);
                if (floatToRawIntBits(table[row + 1]) != ALONE) {
                    at = (floatToRawIntBits(table[row + 1]) + k) & SMALL;
                    FloatVector weight = broadcast(FLOATS, table[row + WEIGHTS + 1]);
                    zi0 = weight.fma(fromArray(FLOATS, xi, at), zi0);
                    zq0 = weight.fma(fromArray(FLOATS, xq, at), zq0);
                    zi1 = weight.fma(fromArray(FLOATS, xi, at + LANES), zi1);
                    zq1 = weight.fma(fromArray(FLOATS, xq, at + LANES), zq1);
                    at = (floatToRawIntBits(table[row + 2]) + k) & SMALL;
                    weight = broadcast(FLOATS, table[row + WEIGHTS + 2]);
                    zi0 = weight.fma(fromArray(FLOATS, xi, at), zi0);
                    zq0 = weight.fma(fromArray(FLOATS, xq, at), zq0);
                    zi1 = weight.fma(fromArray(FLOATS, xi, at + LANES), zi1);
                    zq1 = weight.fma(fromArray(FLOATS, xq, at + LANES), zq1);
                    at = (floatToRawIntBits(table[row + 3]) + k) & SMALL;
                    weight = broadcast(FLOATS, table[row + WEIGHTS + 3]);
                    zi0 = weight.fma(fromArray(FLOATS, xi, at), zi0);
                    zq0 = weight.fma(fromArray(FLOATS, xq, at), zq0);
                    zi1 = weight.fma(fromArray(FLOATS, xi, at + LANES), zi1);
                    zq1 = weight.fma(fromArray(FLOATS, xq, at + LANES), zq1);
                }
                FloatVector minus0 = zq0.neg();
                FloatVector minus1 = zq1.neg();
                FloatVector knotRe = broadcast(FLOATS, table[row + GAINS]);
                FloatVector knotIm = broadcast(FLOATS, table[row + GAINS + 1]);
                FloatVector slopeRe = broadcast(FLOATS, table[row + SLOPES]);
                FloatVector slopeIm = broadcast(FLOATS, table[row + SLOPES + 1]);
                FloatVector re = ramp0.fma(slopeRe, knotRe);
                FloatVector im = ramp0.fma(slopeIm, knotIm);
                i00 = minus0.fma(im, zi0.fma(re, i00));
                q00 = zq0.fma(re, zi0.fma(im, q00));
                re = ramp1.fma(slopeRe, knotRe);
                im = ramp1.fma(slopeIm, knotIm);
                i01 = minus1.fma(im, zi1.fma(re, i01));
                q01 = zq1.fma(re, zi1.fma(im, q01));
                knotRe = broadcast(FLOATS, table[row + GAINS + 2]);
                knotIm = broadcast(FLOATS, table[row + GAINS + 3]);
                slopeRe = broadcast(FLOATS, table[row + SLOPES + 2]);
                slopeIm = broadcast(FLOATS, table[row + SLOPES + 3]);
                re = ramp0.fma(slopeRe, knotRe);
                im = ramp0.fma(slopeIm, knotIm);
                i10 = minus0.fma(im, zi0.fma(re, i10));
                q10 = zq0.fma(re, zi0.fma(im, q10));
                re = ramp1.fma(slopeRe, knotRe);
                im = ramp1.fma(slopeIm, knotIm);
                i11 = minus1.fma(im, zi1.fma(re, i11));
                q11 = zq1.fma(re, zi1.fma(im, q11));
            }
            i00.intoArray(yi0, shift + k);
            q00.intoArray(yq0, shift + k);
            i01.intoArray(yi0, shift + k + LANES);
            q01.intoArray(yq0, shift + k + LANES);
            i10.intoArray(yi1, shift + k);
            q10.intoArray(yq1, shift + k);
            i11.intoArray(yi1, shift + k + LANES);
            q11.intoArray(yq1, shift + k + LANES);
        }
    }

    /** The same for four, a vector at a time: the sums of two would not stay in the registers. */
    static void sumFour(Tile tile, SampleBlock out, int to) {
        float[] xi = tile.polyphaseBranches.i(0);
        float[] xq = tile.polyphaseBranches.q(0);
        float[] table = tile.pathTable;
        float[] yi0 = out.i(0);
        float[] yq0 = out.q(0);
        float[] yi1 = out.i(1);
        float[] yq1 = out.q(1);
        float[] yi2 = out.i(2);
        float[] yq2 = out.q(2);
        float[] yi3 = out.i(3);
        float[] yq3 = out.q(3);
        int rowsEnd = table.length & SMALL;
        int from = tile.from & SMALL;
        int end = from + (tile.count & SMALL);
        int shift = to - from;
        int along = tile.along - from;
        for (int k = from; k < end; k += LANES) {
            FloatVector ramp = fromArray(FLOATS, RAMP, 0).add(broadcast(FLOATS, (float) (along + k)));
            FloatVector i0 = broadcast(FLOATS, 0f);
            FloatVector q0 = i0;
            FloatVector i1 = i0;
            FloatVector q1 = i0;
            FloatVector i2 = i0;
            FloatVector q2 = i0;
            FloatVector i3 = i0;
            FloatVector q3 = i0;
            for (int row = 0; row < rowsEnd; row += STRIDE) {
                int at = (floatToRawIntBits(table[row]) + k) & SMALL;
                FloatVector zi = fromArray(FLOATS, xi, at);
                FloatVector zq = fromArray(FLOATS, xq, at);
                if (floatToRawIntBits(table[row + 1]) != ALONE) {
                    at = (floatToRawIntBits(table[row + 1]) + k) & SMALL;
                    FloatVector weight = broadcast(FLOATS, table[row + WEIGHTS + 1]);
                    zi = weight.fma(fromArray(FLOATS, xi, at), zi);
                    zq = weight.fma(fromArray(FLOATS, xq, at), zq);
                    at = (floatToRawIntBits(table[row + 2]) + k) & SMALL;
                    weight = broadcast(FLOATS, table[row + WEIGHTS + 2]);
                    zi = weight.fma(fromArray(FLOATS, xi, at), zi);
                    zq = weight.fma(fromArray(FLOATS, xq, at), zq);
                    at = (floatToRawIntBits(table[row + 3]) + k) & SMALL;
                    weight = broadcast(FLOATS, table[row + WEIGHTS + 3]);
                    zi = weight.fma(fromArray(FLOATS, xi, at), zi);
                    zq = weight.fma(fromArray(FLOATS, xq, at), zq);
                }
                FloatVector minus = zq.neg();
                FloatVector knotRe = broadcast(FLOATS, table[row + GAINS]);
                FloatVector knotIm = broadcast(FLOATS, table[row + GAINS + 1]);
                FloatVector slopeRe = broadcast(FLOATS, table[row + SLOPES]);
                FloatVector slopeIm = broadcast(FLOATS, table[row + SLOPES + 1]);
                FloatVector re = ramp.fma(slopeRe, knotRe);
                FloatVector im = ramp.fma(slopeIm, knotIm);
                i0 = minus.fma(im, zi.fma(re, i0));
                q0 = zq.fma(re, zi.fma(im, q0));
                knotRe = broadcast(FLOATS, table[row + GAINS + 2]);
                knotIm = broadcast(FLOATS, table[row + GAINS + 3]);
                slopeRe = broadcast(FLOATS, table[row + SLOPES + 2]);
                slopeIm = broadcast(FLOATS, table[row + SLOPES + 3]);
                re = ramp.fma(slopeRe, knotRe);
                im = ramp.fma(slopeIm, knotIm);
                i1 = minus.fma(im, zi.fma(re, i1));
                q1 = zq.fma(re, zi.fma(im, q1));
                knotRe = broadcast(FLOATS, table[row + GAINS + 4]);
                knotIm = broadcast(FLOATS, table[row + GAINS + 5]);
                slopeRe = broadcast(FLOATS, table[row + SLOPES + 4]);
                slopeIm = broadcast(FLOATS, table[row + SLOPES + 5]);
                re = ramp.fma(slopeRe, knotRe);
                im = ramp.fma(slopeIm, knotIm);
                i2 = minus.fma(im, zi.fma(re, i2));
                q2 = zq.fma(re, zi.fma(im, q2));
                knotRe = broadcast(FLOATS, table[row + GAINS + 6]);
                knotIm = broadcast(FLOATS, table[row + GAINS + 7]);
                slopeRe = broadcast(FLOATS, table[row + SLOPES + 6]);
                slopeIm = broadcast(FLOATS, table[row + SLOPES + 7]);
                re = ramp.fma(slopeRe, knotRe);
                im = ramp.fma(slopeIm, knotIm);
                i3 = minus.fma(im, zi.fma(re, i3));
                q3 = zq.fma(re, zi.fma(im, q3));
            }
            i0.intoArray(yi0, shift + k);
            q0.intoArray(yq0, shift + k);
            i1.intoArray(yi1, shift + k);
            q1.intoArray(yq1, shift + k);
            i2.intoArray(yi2, shift + k);
            q2.intoArray(yq2, shift + k);
            i3.intoArray(yi3, shift + k);
            q3.intoArray(yq3, shift + k);
        }
    }
}
