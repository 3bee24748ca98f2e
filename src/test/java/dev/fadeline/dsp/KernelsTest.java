package dev.fadeline.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.fadeline.testing.Fixtures;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private static final Kernels SCALAR = new ScalarKernels();
    private static final Kernels VECTOR = new VectorKernels();

    @Test
    void theVectorKernelsAreChosen() {
        assertThat(Kernels.best().name()).startsWith("vector-");
    }

    private static float[] everything(Kernels kernels, int count, int outputs, long seed) {
        SampleBlock polyphaseBranches = Fixtures.noise(1, 5000, seed);
        SampleBlock input = Fixtures.noise(1, 800, seed + 2);
        float[] weights = Fixtures.noise(1, 20, 3).i(0);
        System.arraycopy(new float[] {1, 0, 0, 0}, 0, weights, 4, 4);
        SampleBlock sums = Fixtures.noise(outputs, 800, seed + 1);
        SampleBlock taps = Fixtures.noise(1, 12, 2);
        Oversampler filter = seed % 2 == 0 ? new Oversampler(taps.i(0)) : new Oversampler(taps.i(0), taps.q(0));
        kernels.oversample(input.i(0), input.q(0), 7, filter, polyphaseBranches, 5, 995, Kernels.padded(count + 1));
        kernels.slide(polyphaseBranches.i(0), polyphaseBranches.q(0), 5, 3, 995, count / 3, 64);
        Tile tile = new Tile(polyphaseBranches, 5, seed % 3 == 0 ? 1 : 3, outputs);
        tile.place(
                IntStream.range(0, weights.length).map(k -> k % 5 * 995 + 5 + k).toArray(), 9, weights, new int[] {
                    2, 0, 4, 1, 3
                });
        kernels.loadGains(tile, Fixtures.noise(1, 300, 4).i(0), 1, 130);
        tile.select(2, 37, count);
        kernels.sumPaths(tile, sums, Kernels.ORIGIN);
        kernels.rotate(sums.i(0), sums.q(0), Kernels.ORIGIN, count, Fixtures.noise(1, 800, 5), 3, 0.6f, -0.8f);
        kernels.addNoise(sums.i(0), sums.q(0), Kernels.ORIGIN, count, seed, 1234, 0.3f, new NoiseScratch());
        SampleBlock result = new SampleBlock(outputs + 2, count + 1);
        for (int r = 0; r < outputs; r++) {
            System.arraycopy(sums.i(r), Kernels.ORIGIN, result.i(r), 0, count);
            System.arraycopy(sums.q(r), Kernels.ORIGIN, result.q(r), 0, count);
        }
        kernels.add(sums.q(0), 7, result.i(0), 0, count);
        result.i(0)[count] = kernels.scale(result.i(0), result.q(0), 0, count, 1.7f);
        int[] words = new int[count];
        result.q(0)[count] = kernels.pack16(result.i(0), result.q(0), 0, words, count);
        kernels.unpack16(words, result.i(outputs), result.q(outputs), 1, count);
        float[] pairs = new float[2 * count];
        kernels.zip(result.i(0), result.q(0), 0, pairs, count);
        kernels.unzip(pairs, result.q(outputs + 1), result.i(outputs + 1), 1, count);
        return Fixtures.interleave(result);
    }

    @Property(tries = 200, seed = "1")
    void theTwinsGiveTheSameBits(
            @ForAll @IntRange(min = 0, max = 700) int count,
            @ForAll @IntRange(min = 1, max = 4) int outputs,
            @ForAll long seed) {
        assertThat(everything(VECTOR, count, outputs, seed)).containsExactly(everything(SCALAR, count, outputs, seed));
    }

    @Test
    void sumsAgreeWithDoubles() {
        SampleBlock x = Fixtures.noise(1, 203, 1);
        float[] taps = Fixtures.noise(1, 48, 2).i(0);
        for (Kernels kernels : List.of(SCALAR, VECTOR)) {
            assertThat((double) kernels.energy(x.i(0), 2, 201))
                    .isCloseTo(
                            IntStream.range(2, 203)
                                    .mapToDouble(n -> x.i(0)[n] * x.i(0)[n])
                                    .sum(),
                            within(1e-5));
            float[] i = new float[1];
            float[] q = new float[1];
            kernels.dot(x.i(0), x.q(0), 5, taps, i, q, 0);
            assertThat((double) q[0])
                    .isCloseTo(
                            IntStream.range(0, 48)
                                    .mapToDouble(n -> x.q(0)[5 + n] * taps[n])
                                    .sum(),
                            within(1e-6));
        }
    }

    @Test
    void packingSaturatesAndCounts() {
        float[] i = new float[64];
        System.arraycopy(new float[] {1, -1, 0.5f, 1e9f, -1e9f, -300, -1.00002f}, 0, i, 0, 7);
        for (Kernels kernels : List.of(SCALAR, VECTOR)) {
            int[] words = new int[64];
            assertThat(kernels.pack16(i, new float[64], 0, words, 64)).isEqualTo(5);
            assertThat(words).startsWith(0x7fff, 0x8000, 0x4000, 0x7fff, 0x8000, 0x8000, 0x8000, 0);
        }
    }

    @Test
    void aBufferWithoutItsPaddingIsRefusedOnEntry() {
        float[] tight = new float[40];
        float[] roomy = new float[4096];
        SampleBlock block = new SampleBlock(1, 40);
        SampleBlock wide = new SampleBlock(1, 4096);
        Oversampler filter = new Oversampler(new float[6]);
        Tile tile = tile(block);
        List<Runnable> calls = List.of(
                () -> VECTOR.addNoise(tight, roomy, 0, 33, 1, 0, 1, new NoiseScratch()),
                () -> VECTOR.rotate(roomy, roomy, 0, 33, block, 0, 1, 0),
                () -> VECTOR.oversample(roomy, roomy, 60, filter, wide, 60, 2000, 33),
                () -> VECTOR.oversample(tight, roomy, 2, filter, wide, 0, 100, 33),
                () -> VECTOR.oversample(roomy, roomy, 1, filter, wide, 0, 100, 33),
                () -> VECTOR.slide(roomy, roomy, 0, 3, 2000, 90, 16),
                () -> VECTOR.loadGains(tile, tight, 0, 20),
                () -> VECTOR.sumPaths(tile, wide, 0),
                () -> VECTOR.sumPaths(tile(wide), block, 0),
                () -> VECTOR.scale(roomy, tight, 0, 64, 1),
                () -> VECTOR.energy(tight, 0, 64),
                () -> VECTOR.zip(roomy, roomy, 0, tight, 32),
                () -> VECTOR.unzip(tight, roomy, roomy, 0, 32),
                () -> VECTOR.pack16(tight, roomy, 0, new int[64], 64),
                () -> VECTOR.unpack16(new int[64], tight, roomy, 0, 64),
                () -> VECTOR.dot(tight, tight, 0, new float[48], roomy, roomy, 0));
        // The Vector API's own check, which production lacks, must not be the one that speaks.
        calls.forEach(call -> assertThatThrownBy(call::run)
                .isInstanceOf(IndexOutOfBoundsException.class)
                .hasStackTraceContaining(Padding.class.getName()));
    }

    private static Tile tile(SampleBlock polyphaseBranches) {
        Tile tile = new Tile(polyphaseBranches, 1, 1, 1);
        tile.place(new int[4], 0, new float[4], new int[1]);
        tile.select(0, 0, 33);
        return tile;
    }
}
