package dev.fadeline.dsp;

/** The plain version of each kernel, and its definition. */
final class ScalarKernels implements Kernels {
    static final float FULL_SCALE_16 = 32768;

    @Override
    public String name() {
        return "scalar";
    }

    private static float fma(float a, float b, float c) {
        return KernelChoice.FUSED ? Math.fma(a, b, c) : a * b + c;
    }

    @Override
    public void oversample(
            float[] i, float[] q, int from, Oversampler filter, SampleBlock branches, int to, int branch, int count) {
        for (int k = 0; k < count; k++) {
            oversample(i, from + k, filter, branches.i(0), to + k, branch);
            oversample(q, from + k, filter, branches.q(0), to + k, branch);
        }
    }

    private static void oversample(float[] x, int at, Oversampler filter, float[] y, int to, int branch) {
        int half = filter.lookahead();
        y[to] = x[at];
        for (int pair = 0; pair < filter.phases / 2; pair++) {
            float a = 0;
            float b = 0;
            for (int t = 0; t < half; t++) {
                float early = x[at - half + 1 + t];
                float late = x[at + half - t];
                float one = filter.table[pair * filter.taps + t];
                float other = filter.table[pair * filter.taps + half + t];
                a = filter.phases == 3 ? fma(late, other, fma(early, one, a)) : fma(early + late, one, a);
                b = filter.phases == 3 ? fma(late, one, fma(early, other, b)) : fma(early - late, other, b);
            }
            y[to + (pair + 1) * branch] = filter.phases == 3 ? a : a + b;
            y[to + (filter.phases - 1 - pair) * branch] = filter.phases == 3 ? b : a - b;
        }
    }

    @Override
    public void slide(float[] i, float[] q, int start, int branches, int branch, int by, int count) {
        for (int at = start; at < start + branches * branch; at += branch) {
            System.arraycopy(i, at + by, i, at, count);
            System.arraycopy(q, at + by, q, at, count);
        }
    }

    @Override
    public void loadGains(Tile tile, float[] gains, int knot, int gainSlope) {
        for (int row = 0; row < tile.links.length; row++) {
            int at = row * Tile.STRIDE;
            float scale = tile.pathTable[at + Tile.WEIGHTS];
            for (int k = 0; k < 2 * tile.outputs; k++) {
                tile.pathTable[at + Tile.GAINS + k] = scale * gains[knot + tile.links[row] + k];
                tile.pathTable[at + Tile.SLOPES + k] = scale * gains[gainSlope + tile.links[row] + k];
            }
        }
    }

    @Override
    public void sumPaths(Tile tile, SampleBlock out, int to) {
        float[] table = tile.pathTable;
        for (int k = 0; k < tile.count; k++) {
            float ramp = (float) (tile.along + k);
            for (int row = 0; row < table.length; row += Tile.STRIDE) {
                float zi = delayed(table, row, tile.polyphaseBranches.i(0), tile.from + k);
                float zq = delayed(table, row, tile.polyphaseBranches.q(0), tile.from + k);
                for (int r = 0; r < tile.outputs; r++) {
                    float re = fma(ramp, table[row + Tile.SLOPES + 2 * r], table[row + Tile.GAINS + 2 * r]);
                    float im = fma(ramp, table[row + Tile.SLOPES + 2 * r + 1], table[row + Tile.GAINS + 2 * r + 1]);
                    float[] yi = out.i(r);
                    float[] yq = out.q(r);
                    yi[to + k] = fma(-zq, im, fma(zi, re, row > 0 ? yi[to + k] : 0));
                    yq[to + k] = fma(zq, re, fma(zi, im, row > 0 ? yq[to + k] : 0));
                }
            }
        }
    }

    private static float delayed(float[] table, int row, float[] x, int sample) {
        float sum = x[Float.floatToRawIntBits(table[row]) + sample];
        int points = Float.floatToRawIntBits(table[row + 1]) == Tile.ALONE ? 1 : PATH_POINTS;
        for (int point = 1; point < points; point++) {
            sum = fma(table[row + Tile.WEIGHTS + point], x[Float.floatToRawIntBits(table[row + point]) + sample], sum);
        }
        return sum;
    }

    @Override
    public void rotate(float[] i, float[] q, int from, int count, SampleBlock turns, int turn, float re, float im) {
        for (int k = 0; k < count; k++) {
            float c = turns.i(0)[turn + k] * re - turns.q(0)[turn + k] * im;
            float s = turns.i(0)[turn + k] * im + turns.q(0)[turn + k] * re;
            float x = i[from + k];
            float y = q[from + k];
            i[from + k] = x * c - y * s;
            q[from + k] = x * s + y * c;
        }
    }

    @Override
    public void addNoise(
            float[] i, float[] q, int from, int count, long key, int number, float rms, NoiseScratch scratch) {
        for (int k = 0; k < count; k++) {
            int mixed = stir((number + k) * NoiseConstants.STRIDE + (int) key, NoiseConstants.MIX_A);
            mixed = stir(mixed + (int) (key >>> 32), NoiseConstants.MIX_B);
            int radiusBits = stir(mixed, NoiseConstants.MIX_C);
            int angleBits = stir(stir(mixed + (int) (key >>> 16), NoiseConstants.MIX_A), NoiseConstants.MIX_B);

            // The sign of the radius covers the half of the circle that the angle does not.
            int bits = Float.floatToRawIntBits(fma((float) (radiusBits & Integer.MAX_VALUE), 0x1p-31f, 0x1p-32f));
            int exponent = (bits - NoiseConstants.ROOT_HALF_BITS) >> 23;
            float f = Float.intBitsToFloat(bits - (exponent << 23)) - 1;
            float log = fma(f, fma(f, NoiseConstants.LOG_5, NoiseConstants.LOG_4), NoiseConstants.LOG_3);
            log = fma(f, fma(f, fma(f, log, NoiseConstants.LOG_2), NoiseConstants.LOG_1), NoiseConstants.LOG_0);
            float radius = (float) Math.sqrt(fma((float) exponent, NoiseConstants.MINUS_LN_2, f * log))
                    * Float.intBitsToFloat(Float.floatToRawIntBits(rms) ^ (radiusBits & Integer.MIN_VALUE));

            float x = (float) angleBits * NoiseConstants.ANGLE_PER_COUNT;
            float s = x * x;
            float sin = x
                    * fma(
                            s,
                            fma(s, fma(s, NoiseConstants.SIN_3, NoiseConstants.SIN_2), NoiseConstants.SIN_1),
                            NoiseConstants.SIN_0);
            float cos = fma(
                    s,
                    fma(s, fma(s, NoiseConstants.COS_3, NoiseConstants.COS_2), NoiseConstants.COS_1),
                    NoiseConstants.COS_0);
            i[from + k] = fma(radius, cos, i[from + k]);
            q[from + k] = fma(radius, sin, q[from + k]);
        }
    }

    private static int stir(int x, int multiplier) {
        return (x ^ (x >>> 15)) * multiplier;
    }

    @Override
    public float scale(float[] i, float[] q, int from, int count, float gain) {
        float peak = 0;
        for (int k = from; k < from + count; k++) {
            i[k] *= gain;
            q[k] *= gain;
            peak = Math.max(peak, i[k] * i[k] + q[k] * q[k]);
        }
        return peak;
    }

    @Override
    public float energy(float[] x, int from, int count) {
        float sum = 0;
        for (int k = from; k < from + count; k++) {
            sum += x[k] * x[k];
        }
        return sum;
    }

    @Override
    public void unzip(float[] pairs, float[] even, float[] odd, int to, int count) {
        unzip(pairs, even, odd, to, 0, count);
    }

    static void unzip(float[] pairs, float[] even, float[] odd, int to, int done, int count) {
        for (int k = done; k < count; k++) {
            even[to + k] = pairs[2 * k];
            odd[to + k] = pairs[2 * k + 1];
        }
    }

    @Override
    public void zip(float[] even, float[] odd, int from, float[] pairs, int count) {
        zip(even, odd, from, pairs, 0, count);
    }

    static void zip(float[] even, float[] odd, int from, float[] pairs, int done, int count) {
        for (int k = done; k < count; k++) {
            pairs[2 * k] = even[from + k];
            pairs[2 * k + 1] = odd[from + k];
        }
    }

    @Override
    public void unpack16(int[] words, float[] i, float[] q, int to, int count) {
        unpack16(words, i, q, to, 0, count);
    }

    static void unpack16(int[] words, float[] i, float[] q, int to, int done, int count) {
        for (int k = done; k < count; k++) {
            i[to + k] = (short) words[k] / FULL_SCALE_16;
            q[to + k] = (words[k] >> 16) / FULL_SCALE_16;
        }
    }

    @Override
    public int pack16(float[] i, float[] q, int from, int[] words, int count) {
        return pack16(i, q, from, words, 0, count);
    }

    static int pack16(float[] i, float[] q, int from, int[] words, int done, int count) {
        int saturated = 0;
        for (int k = done; k < count; k++) {
            int x = (int) Math.rint(i[from + k] * FULL_SCALE_16);
            int y = (int) Math.rint(q[from + k] * FULL_SCALE_16);
            int heldX = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, x));
            int heldY = Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, y));
            saturated += heldX != x || heldY != y ? 1 : 0;
            words[k] = (heldX & 0xffff) | (heldY << 16);
        }
        return saturated;
    }

    @Override
    public void dot(float[] xi, float[] xq, int from, float[] taps, float[] yi, float[] yq, int to) {
        float sumI = 0;
        float sumQ = 0;
        for (int t = 0; t < taps.length; t++) {
            sumI += xi[from + t] * taps[t];
            sumQ += xq[from + t] * taps[t];
        }
        yi[to] = sumI;
        yq[to] = sumQ;
    }

    @Override
    public void add(float[] x, int from, float[] y, int to, int count) {
        for (int k = 0; k < count; k++) {
            y[to + k] += x[from + k];
        }
    }
}
