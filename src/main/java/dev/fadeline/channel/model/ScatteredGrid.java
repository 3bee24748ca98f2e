package dev.fadeline.channel.model;

import dev.fadeline.dsp.Streams;
import dev.fadeline.fading.DopplerGrid;
import dev.fadeline.fading.Spectrum;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The scattered parts of every path and link: independent processes, mixed by the root of the correlation. */
final class ScatteredGrid implements DopplerGrid {
    private final DopplerGrid independent;
    private final int[] paths;
    private final float[] amplitudes;

    /** For each of a path's values, which independent ones it is mixed from, and their weights. Most matrices are mostly zeros. */
    private final int[][] sources;

    private final float[][] weights;
    private final int processes;
    private final float[] drawn;

    /** For the paths with this Doppler of their own, or with none. The others' points stay zero. */
    ScatteredGrid(ModelChannel channel, OptionalDouble ownDopplerHz) {
        List<Tap> taps = channel.profile().taps();
        Antennas antennas = channel.antennas();
        int links = antennas.links();
        paths = IntStream.range(0, taps.size())
                .filter(p ->
                        taps.get(p).scatters() && taps.get(p).ownDopplerHz().equals(ownDopplerHz))
                .toArray();
        amplitudes = new float[paths.length];
        long[] keys = new long[paths.length * links];
        Spectrum[] spectra = new Spectrum[keys.length];
        for (int s = 0; s < paths.length; s++) {
            Tap tap = taps.get(paths[s]);
            amplitudes[s] = (float) Math.sqrt(tap.power() * (1 - tap.losFraction()));
            long pathKey =
                    Streams.key(Streams.Use.FADING.key(channel.scattering().seed()), paths[s]);
            for (int link = 0; link < links; link++) {
                // Numbered as in a 4x4 channel, so that more antennas leave the first ones their fading.
                keys[s * links + link] = Streams.key(
                        pathKey, (long) (link / antennas.outputs()) * Antennas.MAX + link % antennas.outputs());
                spectra[s * links + link] = tap.spectrum();
            }
        }
        independent = channel.scattering()
                .generator()
                .grid(keys, spectra, channel.scattering().sinusoids());
        Correlation correlation = channel.scattering().correlation();
        sources = new int[2 * links][];
        weights = new float[2 * links][];
        for (int value = 0; value < 2 * links; value++) {
            int to = value;
            sources[to] = IntStream.range(0, 2 * links)
                    .filter(from -> correlation.mixing(to, from) != 0)
                    .toArray();
            weights[to] = new float[sources[to].length];
            for (int k = 0; k < sources[to].length; k++) {
                weights[to][k] = (float) correlation.mixing(to, sources[to][k]);
            }
        }
        processes = taps.size() * links;
        drawn = new float[2 * keys.length];
    }

    @Override
    public int processes() {
        return processes;
    }

    @Override
    public double pointsPerCycle() {
        return independent.pointsPerCycle();
    }

    @Override
    public void read(long index, float[] point) {
        independent.read(index, drawn);
        int width = sources.length;
        for (int to = 0; to < width; to++) {
            int[] from = sources[to];
            float[] weight = weights[to];
            for (int s = 0; s < paths.length; s++) {
                float sum = 0;
                for (int k = 0; k < from.length; k++) {
                    sum += weight[k] * (drawn[s * width + from[k]] * amplitudes[s]);
                }
                point[paths[s] * width + to] = sum;
            }
        }
    }
}
