package dev.fadeline.channel;

import dev.fadeline.dsp.Kernels;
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
        tile.select(segments.knot(segment), segments.rise(segment), first, count);
        sums.clear(Kernels.ORIGIN, count + Kernels.SLACK);
        for (int input = 0; input < antennas.inputs(); input++) {
            for (int group = 0; group < layout.groups; group++) {
                fillPlanes(input, group, sample - layout.windowBack[group], count + layout.windowExtra[group]);
                kernels.addPaths(
                        tile, layout.groupStart[group], layout.groupStart[group + 1], input * antennas.outputs());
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
        noise.add(kernels, sums, sample, count, sampling.seconds(segmentStart));
        out.copy(to, sums, Kernels.ORIGIN, count);
    }

    private void fillPlanes(int input, int group, long from, int count) {
        int ahead = filters.lookahead();
        history.read(input, from - ahead, count + 2 * ahead, planes, DelayLayout.FIRST - ahead);
        for (int phase = 1; layout.oversampled[group] && phase <= filters.oversampler.length; phase++) {
            kernels.filterPair(
                    planes.i(0),
                    planes.q(0),
                    DelayLayout.FIRST - ahead + 1,
                    filters.oversampler[phase - 1],
                    DelayLayout.FIRST + phase * DelayLayout.PLANE,
                    DelayLayout.FIRST + (filters.phases - phase) * DelayLayout.PLANE,
                    count);
        }
    }
}
