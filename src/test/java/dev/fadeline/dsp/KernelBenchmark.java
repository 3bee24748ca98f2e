package dev.fadeline.dsp;

import dev.fadeline.testing.Fixtures;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel beside its scalar twin, in samples a microsecond. scripts/jmh runs it. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(KernelBenchmark.COUNT)
public class KernelBenchmark {
    static final int COUNT = Tile.LONGEST;

    private static final int PATHS = 9;

    @Param({"vector", "scalar"})
    public String twin;

    private final SampleBlock polyphaseBranches = Fixtures.noise(1, 4 * COUNT, 1);
    private final SampleBlock sums = Fixtures.noise(4, 2 * COUNT, 2);
    private final Oversampler filter = new Oversampler(Fixtures.noise(1, 12, 3).i(0));
    private final int[] words = new int[COUNT];
    private final NoiseScratch scratch = new NoiseScratch();
    private final Tile[] tiles = IntStream.of(1, 2, 4).mapToObj(this::tile).toArray(Tile[]::new);
    private Kernels kernels;

    private Tile tile(int outputs) {
        Tile tile = new Tile(polyphaseBranches, PATHS, 1, outputs);
        tile.place(
                IntStream.range(0, 4 * PATHS).map(k -> k % 3 * COUNT + 5 * k).toArray(),
                0,
                Fixtures.noise(1, 4 * PATHS, 4).i(0),
                IntStream.range(0, PATHS).toArray());
        new ScalarKernels().loadGains(tile, Fixtures.noise(1, 200, 5).i(0), 0, 100);
        tile.select(0, 0, COUNT);
        return tile;
    }

    @Setup
    public void choose() {
        kernels = twin.equals("vector") ? new VectorKernels() : new ScalarKernels();
    }

    @Benchmark
    public void sumPathsToOne() {
        kernels.sumPaths(tiles[0], sums, Kernels.ORIGIN);
    }

    @Benchmark
    public void sumPathsToTwo() {
        kernels.sumPaths(tiles[1], sums, Kernels.ORIGIN);
    }

    @Benchmark
    public void sumPathsToFour() {
        kernels.sumPaths(tiles[2], sums, Kernels.ORIGIN);
    }

    @Benchmark
    public void oversample() {
        kernels.oversample(
                sums.i(0), sums.q(0), Kernels.ORIGIN, filter, polyphaseBranches, Kernels.ORIGIN, COUNT + 64, COUNT);
    }

    @Benchmark
    public void addNoise() {
        kernels.addNoise(sums.i(0), sums.q(0), Kernels.ORIGIN, COUNT, 1, 0, 1e-9f, scratch);
    }

    @Benchmark
    public void rotate() {
        kernels.rotate(sums.i(0), sums.q(0), Kernels.ORIGIN, COUNT, polyphaseBranches, 0, 0, 0);
    }

    @Benchmark
    public float scaleAndEnergy() {
        return kernels.scale(sums.i(0), sums.q(0), 0, COUNT, 1) + kernels.energy(sums.i(0), 0, COUNT);
    }

    @Benchmark
    public void zipAndUnzip() {
        kernels.zip(sums.i(0), sums.q(0), 0, polyphaseBranches.i(0), COUNT);
        kernels.unzip(polyphaseBranches.i(0), sums.i(0), sums.q(0), 0, COUNT);
    }

    @Benchmark
    public void packAndUnpack() {
        kernels.pack16(sums.i(0), sums.q(0), 0, words, COUNT);
        kernels.unpack16(words, sums.i(0), sums.q(0), 0, COUNT);
    }
}
