package dev.fadeline.dsp;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.Objects;

/**
 * The kernels on the Vector API, at the processor's own width. The compiler would inline several short loops into one
 * caller, and so pass the limit described in {@link Lanes}. It cannot see through a handle that is no constant, so those
 * loops are called that way. The delay line's are too long to be inlined.
 */
final class VectorKernels implements Kernels {
    private final MethodHandle hash = loop(VectorNoise.class, "hash");
    private final MethodHandle radii = loop(VectorNoise.class, "radii");
    private final MethodHandle turn = loop(VectorNoise.class, "turn");

    private final MethodHandle slide = loop(VectorDelayLine.class, "slide");
    private final MethodHandle loadGains = loop(VectorDelayLine.class, "loadGains");

    private final MethodHandle rotate = loop(VectorSamples.class, "rotate");
    private final MethodHandle add = loop(VectorSamples.class, "add");
    private final MethodHandle scale = loop(VectorSamples.class, "scale");
    private final MethodHandle energy = loop(VectorSamples.class, "energy");
    private final MethodHandle unzip = loop(VectorSamples.class, "unzip");
    private final MethodHandle zip = loop(VectorSamples.class, "zip");
    private final MethodHandle unpack16 = loop(VectorSamples.class, "unpack16");
    private final MethodHandle pack16 = loop(VectorSamples.class, "pack16");

    private static MethodHandle loop(Class<?> owner, String name) {
        for (Method method : owner.getDeclaredMethods()) {
            if (method.getName().equals(name)) {
                try {
                    return MethodHandles.lookup().unreflect(method);
                } catch (IllegalAccessException e) {
                    throw new LinkageError("the kernel " + name + " is private", e);
                }
            }
        }
        throw new LinkageError("there is no kernel " + name);
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }

    @Override
    public String name() {
        return "vector-" + Lanes.FLOATS.vectorBitSize();
    }

    @Override
    public void oversample(
            float[] i, float[] q, int from, Oversampler filter, SampleBlock branches, int to, int branch, int count) {
        int padded = Kernels.padded(count);
        Padding.checkSmall(i, q, from - filter.lookahead() + 1, filter.taps - 1 + padded);
        Padding.checkSmall(branches.i(0), branches.q(0), to, (filter.phases - 1) * branch + padded);
        if (filter.phases == 3) {
            VectorOversampler.byThree(i, q, from, filter, branches, to, branch, count);
        } else {
            VectorOversampler.byFive(i, q, from, filter, branches, to, branch, count);
        }
    }

    @Override
    public void slide(float[] i, float[] q, int start, int branches, int branch, int by, int count) {
        Padding.checkSmall(i, q, start, by);
        Padding.checkSmall(i, q, start + by, (branches - 1) * branch + Kernels.padded(count));
        try {
            slide.invokeExact(i, q, start, branches, branch, by, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void loadGains(Tile tile, float[] gains, int knot, int gainSlope) {
        Padding.check(gains, gains, knot, tile.lastLink + SLACK);
        Padding.check(gains, gains, gainSlope, tile.lastLink + SLACK);
        try {
            loadGains.invokeExact(tile, gains, knot, gainSlope);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void sumPaths(Tile tile, SampleBlock out, int to) {
        Padding.check(tile, out, to);
        if (tile.outputs == 4) {
            VectorPaths.sumFour(tile, out, to);
        } else if (tile.outputs > 1) {
            VectorPaths.sumTwo(tile, out, to);
        }
        if (tile.outputs % 2 == 1) {
            VectorPaths.sumOne(tile, out, to, tile.outputs - 1);
        }
    }

    @Override
    public void addNoise(
            float[] i, float[] q, int from, int count, long key, int number, float rms, NoiseScratch scratch) {
        Padding.check(i, q, from, Kernels.padded(count));
        try {
            for (int done = 0; done < count; done += NoiseScratch.SAMPLES) {
                int n = Math.min(NoiseScratch.SAMPLES, count - done);
                hash.invokeExact(scratch, n, key, number + done);
                radii.invokeExact(scratch, n, rms);
                turn.invokeExact(scratch, n, i, q, from + done);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void rotate(float[] i, float[] q, int from, int count, SampleBlock turns, int turn, float re, float im) {
        Padding.check(i, q, from, Kernels.padded(count));
        Padding.check(turns.i(0), turns.q(0), turn, Kernels.padded(count));
        try {
            rotate.invokeExact(i, q, from, count, turns, turn, re, im);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public float scale(float[] i, float[] q, int from, int count, float gain) {
        Padding.check(i, q, from, count);
        try {
            return (float) scale.invokeExact(i, q, from, count, gain);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public float energy(float[] x, int from, int count) {
        Padding.check(x, x, from, count);
        try {
            return (float) energy.invokeExact(x, from, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void unzip(float[] pairs, float[] even, float[] odd, int to, int count) {
        Padding.check(pairs, pairs, 0, 2 * count);
        Padding.check(even, odd, to, count);
        try {
            unzip.invokeExact(pairs, even, odd, to, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void zip(float[] even, float[] odd, int from, float[] pairs, int count) {
        Padding.check(even, odd, from, count);
        Padding.check(pairs, pairs, 0, 2 * count);
        try {
            zip.invokeExact(even, odd, from, pairs, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void unpack16(int[] words, float[] i, float[] q, int to, int count) {
        Objects.checkFromIndexSize(0, count, words.length);
        Padding.check(i, q, to, count);
        try {
            unpack16.invokeExact(words, i, q, to, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public int pack16(float[] i, float[] q, int from, int[] words, int count) {
        Padding.check(i, q, from, count);
        Objects.checkFromIndexSize(0, count, words.length);
        try {
            return (int) pack16.invokeExact(i, q, from, words, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public void dot(float[] xi, float[] xq, int from, float[] taps, float[] yi, float[] yq, int to) {
        int whole = (taps.length + Lanes.LANES - 1) & -Lanes.LANES;
        Padding.check(taps, taps, 0, whole);
        Padding.check(xi, xq, from, whole);
        VectorSamples.dot(xi, xq, from, taps, yi, yq, to);
    }

    @Override
    public void add(float[] x, int from, float[] y, int to, int count) {
        Padding.check(x, x, from, count);
        Padding.check(y, y, to, count);
        try {
            add.invokeExact(x, from, y, to, count);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }
}
