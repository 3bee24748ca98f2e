package dev.fadeline.dsp;

import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.LANES;
import static dev.fadeline.dsp.Lanes.SMALL;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** The polyphase interpolator's vector loops, flat and short for the reasons given in {@link Lanes}. */
final class VectorOversampler {
    private VectorOversampler() {}

    static void byThree(
            float[] xi, float[] xq, int from, Oversampler filter, SampleBlock branches, int to, int branch, int count) {
        float[] yi = branches.i(0);
        float[] yq = branches.q(0);
        float[] table = filter.table;
        int half = filter.lookahead() & SMALL;
        for (int k = 0; k < count; k += 2 * LANES) {
            int first = (from + k - half + 1) & SMALL;
            int last = (from + k + half) & SMALL;
            FloatVector ai0 = broadcast(FLOATS, 0f);
            FloatVector ai1 = ai0;
            FloatVector aq0 = ai0;
            FloatVector aq1 = ai0;
            FloatVector bi0 = ai0;
            FloatVector bi1 = ai0;
            FloatVector bq0 = ai0;
            FloatVector bq1 = ai0;
            for (int t = 0; t < half; t++) {
                FloatVector one = broadcast(FLOATS, table[t]);
                FloatVector other = broadcast(FLOATS, table[half + t]);
                FloatVector early = fromArray(FLOATS, xi, first + t);
                FloatVector late = fromArray(FLOATS, xi, last - t);
                ai0 = late.fma(other, early.fma(one, ai0));
                bi0 = late.fma(one, early.fma(other, bi0));
                early = fromArray(FLOATS, xi, first + t + LANES);
                late = fromArray(FLOATS, xi, last - t + LANES);
                ai1 = late.fma(other, early.fma(one, ai1));
                bi1 = late.fma(one, early.fma(other, bi1));
                early = fromArray(FLOATS, xq, first + t);
                late = fromArray(FLOATS, xq, last - t);
                aq0 = late.fma(other, early.fma(one, aq0));
                bq0 = late.fma(one, early.fma(other, bq0));
                early = fromArray(FLOATS, xq, first + t + LANES);
                late = fromArray(FLOATS, xq, last - t + LANES);
                aq1 = late.fma(other, early.fma(one, aq1));
                bq1 = late.fma(one, early.fma(other, bq1));
            }
            int at = (to + k) & SMALL;
            int centre = (from + k) & SMALL;
            fromArray(FLOATS, xi, centre).intoArray(yi, at);
            fromArray(FLOATS, xq, centre).intoArray(yq, at);
            fromArray(FLOATS, xi, centre + LANES).intoArray(yi, at + LANES);
            fromArray(FLOATS, xq, centre + LANES).intoArray(yq, at + LANES);
            at = (at + branch) & SMALL;
            ai0.intoArray(yi, at);
            ai1.intoArray(yi, at + LANES);
            aq0.intoArray(yq, at);
            aq1.intoArray(yq, at + LANES);
            at = (at + branch) & SMALL;
            bi0.intoArray(yi, at);
            bi1.intoArray(yi, at + LANES);
            bq0.intoArray(yq, at);
            bq1.intoArray(yq, at + LANES);
        }
    }

    static void byFive(
            float[] xi, float[] xq, int from, Oversampler filter, SampleBlock branches, int to, int branch, int count) {
        float[] yi = branches.i(0);
        float[] yq = branches.q(0);
        float[] table = filter.table;
        int half = filter.lookahead() & SMALL;
        for (int k = 0; k < count; k += LANES) {
            int first = (from + k - half + 1) & SMALL;
            int last = (from + k + half) & SMALL;
            FloatVector evenI0 = broadcast(FLOATS, 0f);
            FloatVector evenI1 = evenI0;
            FloatVector evenQ0 = evenI0;
            FloatVector evenQ1 = evenI0;
            FloatVector oddI0 = evenI0;
            FloatVector oddI1 = evenI0;
            FloatVector oddQ0 = evenI0;
            FloatVector oddQ1 = evenI0;
            for (int t = 0; t < half; t++) {
                FloatVector earlyI = fromArray(FLOATS, xi, first + t);
                FloatVector lateI = fromArray(FLOATS, xi, last - t);
                FloatVector earlyQ = fromArray(FLOATS, xq, first + t);
                FloatVector lateQ = fromArray(FLOATS, xq, last - t);
                FloatVector i = earlyI.add(lateI);
                FloatVector q = earlyQ.add(lateQ);
                FloatVector tap = broadcast(FLOATS, table[t]);
                evenI0 = i.fma(tap, evenI0);
                evenQ0 = q.fma(tap, evenQ0);
                tap = broadcast(FLOATS, table[2 * half + t]);
                evenI1 = i.fma(tap, evenI1);
                evenQ1 = q.fma(tap, evenQ1);
                i = earlyI.sub(lateI);
                q = earlyQ.sub(lateQ);
                tap = broadcast(FLOATS, table[half + t]);
                oddI0 = i.fma(tap, oddI0);
                oddQ0 = q.fma(tap, oddQ0);
                tap = broadcast(FLOATS, table[3 * half + t]);
                oddI1 = i.fma(tap, oddI1);
                oddQ1 = q.fma(tap, oddQ1);
            }
            int at = (to + k) & SMALL;
            int centre = (from + k) & SMALL;
            fromArray(FLOATS, xi, centre).intoArray(yi, at);
            fromArray(FLOATS, xq, centre).intoArray(yq, at);
            at = (at + branch) & SMALL;
            evenI0.add(oddI0).intoArray(yi, at);
            evenQ0.add(oddQ0).intoArray(yq, at);
            at = (at + branch) & SMALL;
            evenI1.add(oddI1).intoArray(yi, at);
            evenQ1.add(oddQ1).intoArray(yq, at);
            at = (at + branch) & SMALL;
            evenI1.sub(oddI1).intoArray(yi, at);
            evenQ1.sub(oddQ1).intoArray(yq, at);
            at = (at + branch) & SMALL;
            evenI0.sub(oddI0).intoArray(yi, at);
            evenQ0.sub(oddQ0).intoArray(yq, at);
        }
    }
}
