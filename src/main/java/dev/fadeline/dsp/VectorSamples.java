package dev.fadeline.dsp;

import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.INTS;
import static dev.fadeline.dsp.Lanes.LANES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;

/** The vector loops that convert, scale and measure samples. */
final class VectorSamples {
    private static final int HALF = LANES / 2;
    private static final VectorShuffle<Float> EVEN_LANES = VectorShuffle.fromOp(FLOATS, k -> 2 * k % LANES);
    private static final VectorShuffle<Float> ODD_LANES = VectorShuffle.fromOp(FLOATS, k -> (2 * k + 1) % LANES);
    private static final VectorShuffle<Float> LOW_TWICE = VectorShuffle.fromOp(FLOATS, k -> k / 2);
    private static final VectorShuffle<Float> HIGH_TWICE = VectorShuffle.fromOp(FLOATS, k -> HALF + k / 2);
    private static final VectorMask<Float> HIGH = VectorMask.fromLong(FLOATS, -1L << HALF);
    private static final VectorMask<Float> ODD = VectorMask.fromLong(FLOATS, 0xaaaa);

    /** Adding this to a small float rounds it, and leaves the integer in the low bits. A large one stays out of range. */
    private static final float ROUNDER = 0x1.8p23f;

    /** Its low half is zero, so that of a rounded sum is the 16-bit value. */
    private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

    // An operation on a scalar costs the compiler twice as much of the limit that Lanes describes.
    private static final FloatVector FULL_SCALE = broadcast(FLOATS, ScalarKernels.FULL_SCALE_16);
    private static final FloatVector ROUNDING = broadcast(FLOATS, ROUNDER);
    private static final IntVector LOWEST = IntVector.broadcast(INTS, ROUNDER_BITS + Short.MIN_VALUE);
    private static final IntVector HIGHEST = IntVector.broadcast(INTS, ROUNDER_BITS + Short.MAX_VALUE);
    private static final IntVector LOW_HALF = IntVector.broadcast(INTS, 0xffff);

    private static final ScalarKernels TAILS = new ScalarKernels();

    private VectorSamples() {}

    static void rotate(float[] i, float[] q, int from, int count, SampleBlock turns, int turn, float re, float im) {
        float[] turnsI = turns.i(0);
        float[] turnsQ = turns.q(0);
        for (int k = 0; k < count; k += LANES) {
            FloatVector a = fromArray(FLOATS, turnsI, turn + k);
            FloatVector b = fromArray(FLOATS, turnsQ, turn + k);
            FloatVector c = a.mul(broadcast(FLOATS, re)).sub(b.mul(broadcast(FLOATS, im)));
            FloatVector s = a.mul(broadcast(FLOATS, im)).add(b.mul(broadcast(FLOATS, re)));
            FloatVector x = fromArray(FLOATS, i, from + k);
            FloatVector y = fromArray(FLOATS, q, from + k);
            x.mul(c).sub(y.mul(s)).intoArray(i, from + k);
            x.mul(s).add(y.mul(c)).intoArray(q, from + k);
        }
    }

    static float scale(float[] i, float[] q, int from, int count, float gain) {
        FloatVector peak = broadcast(FLOATS, 0f);
        int whole = FLOATS.loopBound(count);
        for (int k = from; k < from + whole; k += LANES) {
            FloatVector x = fromArray(FLOATS, i, k).mul(broadcast(FLOATS, gain));
            FloatVector y = fromArray(FLOATS, q, k).mul(broadcast(FLOATS, gain));
            x.intoArray(i, k);
            y.intoArray(q, k);
            peak = x.mul(x).add(y.mul(y)).max(peak);
        }
        float greatest = peak.reduceLanes(VectorOperators.MAX);
        return Math.max(greatest, TAILS.scale(i, q, from + whole, count - whole, gain));
    }

    static float energy(float[] x, int from, int count) {
        FloatVector sum = broadcast(FLOATS, 0f);
        int whole = FLOATS.loopBound(count);
        for (int k = from; k < from + whole; k += LANES) {
            FloatVector v = fromArray(FLOATS, x, k);
            sum = v.mul(v).add(sum);
        }
        return sum.reduceLanes(VectorOperators.ADD) + TAILS.energy(x, from + whole, count - whole);
    }

    static void unzip(float[] pairs, float[] even, float[] odd, int to, int count) {
        int whole = FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += LANES) {
            FloatVector a = fromArray(FLOATS, pairs, 2 * k);
            FloatVector b = fromArray(FLOATS, pairs, 2 * k + LANES);
            a.rearrange(EVEN_LANES).blend(b.rearrange(EVEN_LANES), HIGH).intoArray(even, to + k);
            a.rearrange(ODD_LANES).blend(b.rearrange(ODD_LANES), HIGH).intoArray(odd, to + k);
        }
        ScalarKernels.unzip(pairs, even, odd, to, whole, count);
    }

    static void zip(float[] even, float[] odd, int from, float[] pairs, int count) {
        int whole = FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += LANES) {
            FloatVector a = fromArray(FLOATS, even, from + k);
            FloatVector b = fromArray(FLOATS, odd, from + k);
            a.rearrange(LOW_TWICE).blend(b.rearrange(LOW_TWICE), ODD).intoArray(pairs, 2 * k);
            a.rearrange(HIGH_TWICE).blend(b.rearrange(HIGH_TWICE), ODD).intoArray(pairs, 2 * k + LANES);
        }
        ScalarKernels.zip(even, odd, from, pairs, whole, count);
    }

    static void unpack16(int[] words, float[] i, float[] q, int to, int count) {
        int whole = FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += LANES) {
            IntVector word = IntVector.fromArray(INTS, words, k);
            ((FloatVector) word.lanewise(LSHL, 16).convertShape(I2F, FLOATS, 0))
                    .mul(broadcast(FLOATS, 0x1p-31f))
                    .intoArray(i, to + k);
            ((FloatVector) word.and(0xffff0000).convertShape(I2F, FLOATS, 0))
                    .mul(broadcast(FLOATS, 0x1p-31f))
                    .intoArray(q, to + k);
        }
        ScalarKernels.unpack16(words, i, q, to, whole, count);
    }

    static int pack16(float[] i, float[] q, int from, int[] words, int count) {
        IntVector saturated = IntVector.zero(INTS);
        int whole = FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += LANES) {
            IntVector x =
                    fromArray(FLOATS, i, from + k).fma(FULL_SCALE, ROUNDING).reinterpretAsInts();
            IntVector y =
                    fromArray(FLOATS, q, from + k).fma(FULL_SCALE, ROUNDING).reinterpretAsInts();
            IntVector heldX = x.max(LOWEST).min(HIGHEST);
            IntVector heldY = y.max(LOWEST).min(HIGHEST);
            IntVector moved = x.sub(heldX).or(y.sub(heldY));
            saturated = moved.or(moved.neg()).lanewise(VectorOperators.LSHR, 31).add(saturated);
            heldX.and(LOW_HALF).or(heldY.lanewise(LSHL, 16)).intoArray(words, k);
        }
        return saturated.reduceLanes(VectorOperators.ADD) + ScalarKernels.pack16(i, q, from, words, whole, count);
    }

    static void dot(float[] xi, float[] xq, int from, float[] taps, float[] yi, float[] yq, int to) {
        FloatVector sumI = broadcast(FLOATS, 0f);
        FloatVector sumQ = sumI;
        for (int t = 0; t < taps.length; t += LANES) {
            FloatVector weights = fromArray(FLOATS, taps, t);
            sumI = fromArray(FLOATS, xi, from + t).fma(weights, sumI);
            sumQ = fromArray(FLOATS, xq, from + t).fma(weights, sumQ);
        }
        yi[to] = sumI.reduceLanes(VectorOperators.ADD);
        yq[to] = sumQ.reduceLanes(VectorOperators.ADD);
    }

    static void add(float[] x, int from, float[] y, int to, int count) {
        int whole = FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += LANES) {
            fromArray(FLOATS, y, to + k).add(fromArray(FLOATS, x, from + k)).intoArray(y, to + k);
        }
        TAILS.add(x, from + whole, y, to + whole, count - whole);
    }
}
