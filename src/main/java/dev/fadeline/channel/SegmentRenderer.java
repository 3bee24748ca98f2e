package dev.fadeline.channel;

import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.NoiseScratch;
import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.dsp.Tile;
import dev.fadeline.dsp.Turns;

/** Works out any part of one segment from the input's history. It keeps no state, so any thread's gives the same. */
final class SegmentRenderer {
    private final Kernels kernels = Kernels.best();
    private final Sampling sampling;
    private final Antennas antennas;
    private final boolean delaysMove;
    private final DelayFilters filters;
    private final DelayLayout layout;
    private final Segments segments;
    private final History history;
    private final Noise noise;
    private final SampleBlock planes;
    private final SampleBlock sums;
    private final SampleBlock offsetTurns;
    private final Tile tile;
    private final NoiseScratch noiseScratch = new NoiseScratch();

    /** Copied over the sums to clear them, which is quicker than filling. */
    private final SampleBlock silence;

    SegmentRenderer(
            Propagation channel,
            Sampling sampling,
            DelayFilters filters,
            Segments segments,
            History history,
            Noise noise) {
        this.sampling = sampling;
        this.filters = filters;
        this.segments = segments;
        this.history = history;
        this.noise = noise;
        antennas = channel.antennas();
        delaysMove = channel.delaysMove();
        layout = new DelayLayout(channel, sampling, filters);
        planes = new SampleBlock(1, DelayLayout.FIRST + filters.phases * DelayLayout.PLANE);
        sums = new SampleBlock(antennas.outputs(), Kernels.ORIGIN + Segments.LONGEST + Kernels.SLACK);
        silence = new SampleBlock(sums.channels(), sums.capacity());
        tile = new Tile(planes, sums, layout.offsets, layout.weights, layout.rows, segments.tables);
        offsetTurns = new SampleBlock(1, segments.length + Kernels.SLACK);
        for (int k = 0; k < segments.length; k++) {
            offsetTurns.i(0)[k] = (float) Turns.cos(k * sampling.carrierOffset() / sampling.rate());
            offsetTurns.q(0)[k] = (float) Turns.sin(k * sampling.carrierOffset() / sampling.rate());
        }
    }

    /** Writes {@code count} output samples, from number {@code sample} on, to {@code out} at {@code to}. */
    void render(long sample, int count, SampleBlock out, int to) {
        long segment = segments.containing(sample);
        long segmentStart = segment * segments.length;
        int first = (int) (sample - segmentStart);
        if (delaysMove) {
            layout.moveTo(sampling.seconds(segmentStart + segments.length / 2));
        }
        tile.enter(segments.knot(segment), segments.rise(segment), first);
        sums.copy(Kernels.ORIGIN, silence, Kernels.ORIGIN, count + Kernels.SLACK);
        for (int input = 0; input < antennas.inputs(); input++) {
            for (int group = 0; group < layout.groups; group++) {
                addGroup(input, group, sample, count);
            }
        }
        if (sampling.carrierOffset() != 0) {
            double turns = sampling.carrierOffset() * sampling.seconds(segmentStart);
            for (int r = 0; r < antennas.outputs(); r++) {
                kernels.rotate(
                        sums.i(r),
                        sums.q(r),
                        Kernels.ORIGIN,
                        count,
                        offsetTurns,
                        first,
                        (float) Turns.cos(turns),
                        (float) Turns.sin(turns));
            }
        }
        noise.add(kernels, sums, sample, count, sampling.seconds(segmentStart), noiseScratch);
        out.copy(to, sums, Kernels.ORIGIN, count);
    }

    /** The planes are filled just ahead of each tile, so that they are still in the cache when it reads them. */
    private void addGroup(int input, int group, long sample, int count) {
        int ahead = filters.lookahead();
        int extra = layout.windowExtra[group];
        history.read(
                input,
                sample - layout.windowBack[group] - ahead,
                count + extra + 2 * ahead,
                planes,
                DelayLayout.FIRST - ahead);
        int filled = 0;
        for (int from = 0; from < count; from += Tile.LONGEST) {
            int end = Math.min(count, from + Tile.LONGEST);
            if (layout.oversampled[group]) {
                // Rounded up, so that the next stretch starts on a cache line.
                int wanted = (end + extra + Kernels.SLACK - 1) & -Kernels.SLACK;
                oversample(DelayLayout.FIRST + filled, wanted - filled);
                filled = wanted;
            }
            tile.select(from, end - from);
            kernels.addPaths(tile, layout.groupStart[group], layout.groupStart[group + 1], input * antennas.outputs());
        }
    }

    private void oversample(int from, int count) {
        for (int phase = 1; phase <= filters.oversampler.length; phase++) {
            kernels.filterPair(
                    planes.i(0),
                    planes.q(0),
                    from - filters.lookahead() + 1,
                    filters.oversampler[phase - 1],
                    from + phase * DelayLayout.PLANE,
                    from + (filters.phases - phase) * DelayLayout.PLANE,
                    count);
        }
    }
}
