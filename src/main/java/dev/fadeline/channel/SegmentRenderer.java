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
        planes = new SampleBlock(1, Kernels.ORIGIN + filters.phases * DelayLayout.PLANE);
        sums = new SampleBlock(antennas.outputs(), Kernels.ORIGIN + Segments.LONGEST + Kernels.SLACK);
        tile = new Tile(planes, sums, layout.offsets, layout.weights);
        offsetTurns = new SampleBlock(1, segments.length + Kernels.SLACK);
        for (int k = 0; k < segments.length; k++) {
            offsetTurns.i(0)[k] = (float) Turns.cos(k * sampling.carrierOffset() / sampling.rate());
            offsetTurns.q(0)[k] = (float) Turns.sin(k * sampling.carrierOffset() / sampling.rate());
        }
    }

    /** Writes output samples, from number {@code wanted} on, to {@code out} at {@code to}. */
    void render(long wanted, int wantedCount, SampleBlock out, int to) {
        long segment = segments.containing(wanted);
        long segmentStart = segment * segments.length;
        int lead = (int) (wanted - segmentStart) % Tile.GRAIN;
        long sample = wanted - lead;
        int count = wantedCount + lead;
        int first = (int) (sample - segmentStart);
        if (delaysMove) {
            layout.moveTo(sampling.seconds(segmentStart + segments.length / 2));
        }
        tile.select(segments.knots, segments.knot(segment), segments.knot(segment + 1), segments.length, first, count);
        sums.clear(Kernels.ORIGIN, count + Kernels.SLACK);
        for (int input = 0; input < antennas.inputs(); input++) {
            for (int group = 0; group < layout.groups; group++) {
                fillPlanes(
                        input,
                        group,
                        history.indexOf(sample) - layout.windowBack[group],
                        count + layout.windowExtra[group]);
                for (int k = layout.groupStart[group]; k < layout.groupStart[group + 1]; k++) {
                    int path = layout.order[k];
                    kernels.addPath(tile, path, path * antennas.links() + input * antennas.outputs());
                }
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
        noise.add(kernels, sums, sample, count);
        out.copy(to, sums, Kernels.ORIGIN + lead, wantedCount);
    }

    private void fillPlanes(int input, int group, int from, int count) {
        float[] xi = history.samples.i(input);
        float[] xq = history.samples.q(input);
        System.arraycopy(xi, from, planes.i(0), Kernels.ORIGIN, count);
        System.arraycopy(xq, from, planes.q(0), Kernels.ORIGIN, count);
        if (layout.oversampled[group]) {
            for (int phase = 1; phase <= filters.oversampler.length; phase++) {
                kernels.filterPair(
                        xi,
                        xq,
                        from - filters.lookahead() + 1,
                        filters.oversampler[phase - 1],
                        planes,
                        Kernels.ORIGIN + phase * DelayLayout.PLANE,
                        Kernels.ORIGIN + (filters.phases - phase) * DelayLayout.PLANE,
                        count);
            }
        }
    }
}
