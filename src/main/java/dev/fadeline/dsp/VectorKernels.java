package dev.fadeline.dsp;

import static dev.fadeline.dsp.Lanes.all;
import static dev.fadeline.dsp.Lanes.load;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;

/** The kernels on the Vector API, at the processor's own width. */
final class VectorKernels implements Kernels {
    private static final int HALF = Lanes.COUNT / 2;
    private static final VectorShuffle<Float> EVEN_LANES = VectorShuffle.fromOp(Lanes.FLOATS, k -> 2 * k % Lanes.COUNT);
    private static final VectorShuffle<Float> ODD_LANES =
            VectorShuffle.fromOp(Lanes.FLOATS, k -> (2 * k + 1) % Lanes.COUNT);
    private static final VectorShuffle<Float> LOW_TWICE = VectorShuffle.fromOp(Lanes.FLOATS, k -> k / 2);
    private static final VectorShuffle<Float> HIGH_TWICE = VectorShuffle.fromOp(Lanes.FLOATS, k -> HALF + k / 2);
    private static final VectorMask<Float> HIGH = VectorMask.fromLong(Lanes.FLOATS, -1L << HALF);
    private static final VectorMask<Float> ODD = VectorMask.fromLong(Lanes.FLOATS, 0xaaaa);

    private final ScalarKernels tails = new ScalarKernels();

    @Override
    public String name() {
        return "vector-" + Lanes.FLOATS.vectorBitSize();
    }

    @Override
    public void filterPair(
            float[] xi, float[] xq, int from, float[] taps, SampleBlock planes, int first, int mirrored, int count) {
        VectorPaths.filterPair(xi, xq, from, taps, planes.i(0), planes.q(0), first, mirrored, count);
    }

    @Override
    public void addPath(Tile tile, int path, int link) {
        int outputs = tile.sums.channels();
        int done = 0;
        for (; done + 2 <= outputs; done += 2) {
            VectorPaths.addToTwo(tile, path * PATH_POINTS, 2 * (link + done), done);
        }
        if (done < outputs) {
            VectorPaths.addToOne(tile, path * PATH_POINTS, 2 * (link + done), done);
        }
    }

    @Override
    public void rotate(float[] i, float[] q, int from, int count, SampleBlock turns, int turn, float re, float im) {
        float[] turnsI = turns.i(0);
        float[] turnsQ = turns.q(0);
        for (int k = 0; k < count; k += Lanes.COUNT) {
            FloatVector a = load(turnsI, turn + k);
            FloatVector b = load(turnsQ, turn + k);
            FloatVector c = a.mul(all(re)).sub(b.mul(all(im)));
            FloatVector s = a.mul(all(im)).add(b.mul(all(re)));
            FloatVector x = load(i, from + k);
            FloatVector y = load(q, from + k);
            x.mul(c).sub(y.mul(s)).intoArray(i, from + k);
            x.mul(s).add(y.mul(c)).intoArray(q, from + k);
        }
    }

    @Override
    public void addNoise(float[] i, float[] q, int from, int count, long key, int number, float rms) {
        VectorNoise.add(i, q, from, count, key, number, rms);
    }

    @Override
    public float scale(float[] i, float[] q, int from, int count, float gain) {
        // Powers are never negative, so their bits order as integers do, and the integer maximum is the quicker one.
        IntVector peak = IntVector.zero(Lanes.INTS);
        int whole = Lanes.FLOATS.loopBound(count);
        for (int k = from; k < from + whole; k += Lanes.COUNT) {
            FloatVector x = load(i, k).mul(all(gain));
            FloatVector y = load(q, k).mul(all(gain));
            x.intoArray(i, k);
            y.intoArray(q, k);
            peak = peak.max(x.mul(x).add(y.mul(y)).reinterpretAsInts());
        }
        float greatest = Float.intBitsToFloat(peak.reduceLanes(VectorOperators.MAX));
        return Math.max(greatest, tails.scale(i, q, from + whole, count - whole, gain));
    }

    @Override
    public float energy(float[] x, int from, int count) {
        FloatVector sum = all(0);
        int whole = Lanes.FLOATS.loopBound(count);
        for (int k = from; k < from + whole; k += Lanes.COUNT) {
            FloatVector v = load(x, k);
            sum = sum.add(v.mul(v));
        }
        return sum.reduceLanes(VectorOperators.ADD) + tails.energy(x, from + whole, count - whole);
    }

    @Override
    public void unzip(float[] pairs, float[] even, float[] odd, int to, int count) {
        int whole = Lanes.FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += Lanes.COUNT) {
            FloatVector a = load(pairs, 2 * k);
            FloatVector b = load(pairs, 2 * k + Lanes.COUNT);
            a.rearrange(EVEN_LANES).blend(b.rearrange(EVEN_LANES), HIGH).intoArray(even, to + k);
            a.rearrange(ODD_LANES).blend(b.rearrange(ODD_LANES), HIGH).intoArray(odd, to + k);
        }
        ScalarKernels.unzip(pairs, even, odd, to, whole, count);
    }

    @Override
    public void zip(float[] even, float[] odd, int from, float[] pairs, int count) {
        int whole = Lanes.FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += Lanes.COUNT) {
            FloatVector a = load(even, from + k);
            FloatVector b = load(odd, from + k);
            a.rearrange(LOW_TWICE).blend(b.rearrange(LOW_TWICE), ODD).intoArray(pairs, 2 * k);
            a.rearrange(HIGH_TWICE).blend(b.rearrange(HIGH_TWICE), ODD).intoArray(pairs, 2 * k + Lanes.COUNT);
        }
        ScalarKernels.zip(even, odd, from, pairs, whole, count);
    }

    @Override
    public void unpack16(int[] words, float[] i, float[] q, int to, int count) {
        int whole = Lanes.FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += Lanes.COUNT) {
            IntVector word = IntVector.fromArray(Lanes.INTS, words, k);
            Lanes.toFloats(word.lanewise(VectorOperators.LSHL, 16))
                    .mul(all(0x1p-31f))
                    .intoArray(i, to + k);
            Lanes.toFloats(word.and(0xffff0000)).mul(all(0x1p-31f)).intoArray(q, to + k);
        }
        ScalarKernels.unpack16(words, i, q, to, whole, count);
    }

    @Override
    public int pack16(float[] i, float[] q, int from, int[] words, int count) {
        IntVector saturated = IntVector.zero(Lanes.INTS);
        int whole = Lanes.FLOATS.loopBound(count);
        for (int k = 0; k < whole; k += Lanes.COUNT) {
            IntVector x = Lanes.toSteps(load(i, from + k));
            IntVector y = Lanes.toSteps(load(q, from + k));
            IntVector heldX = x.max(Short.MIN_VALUE).min(Short.MAX_VALUE);
            IntVector heldY = y.max(Short.MIN_VALUE).min(Short.MAX_VALUE);
            saturated = saturated.add(x.sub(heldX).abs().or(y.sub(heldY).abs()).min(1));
            heldX.and(0xffff).or(heldY.lanewise(VectorOperators.LSHL, 16)).intoArray(words, k);
        }
        return saturated.reduceLanes(VectorOperators.ADD) + ScalarKernels.pack16(i, q, from, words, whole, count);
    }

    @Override
    public void dot(float[] xi, float[] xq, int from, float[] taps, float[] yi, float[] yq, int to) {
        FloatVector sumI = all(0);
        FloatVector sumQ = sumI;
        for (int t = 0; t < taps.length; t += Lanes.COUNT) {
            FloatVector weights = load(taps, t);
            sumI = Lanes.fma(load(xi, from + t), weights, sumI);
            sumQ = Lanes.fma(load(xq, from + t), weights, sumQ);
        }
        yi[to] = sumI.reduceLanes(VectorOperators.ADD);
        yq[to] = sumQ.reduceLanes(VectorOperators.ADD);
    }
}
