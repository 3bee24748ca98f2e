package dev.fadeline.channel.engine;

import dev.fadeline.channel.model.Antennas;
import dev.fadeline.channel.model.Propagation;
import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.dsp.Tile;
import dev.fadeline.dsp.Turns;

/** Works out any part of one segment from the input's history. Any thread's gives the same. */
final class SegmentRenderer {
    private final Kernels kernels = Kernels.best();
    private final Sampling sampling;
    private final Antennas antennas;
    private final boolean delaysMove;
    private final DelayLayout layout;
    private final Segments segments;
    private final DelayLine line;

    /** Takes a tile that cannot go straight to the output. */
    private final SampleBlock sums;

    private final SampleBlock cfoPhasors;
    private final Tile tile;

    SegmentRenderer(Propagation channel, Sampling sampling, DelayFilters filters, Segments segments, History history) {
        this.sampling = sampling;
        this.segments = segments;

        antennas = channel.antennas();
        delaysMove = channel.delaysMove();
        layout = new DelayLayout(channel, sampling, filters);
        line = new DelayLine(layout, filters.oversampler, history, antennas.inputs());
        sums = new SampleBlock(antennas.outputs(), Kernels.ORIGIN + Tile.LONGEST);
        tile = new Tile(line.polyphaseBranches, channel.paths(), antennas.inputs(), antennas.outputs());
        tile.place(layout.offsets, layout.inputStride, layout.weights, layout.order);
        cfoPhasors = new SampleBlock(1, segments.length + Kernels.SLACK);
        for (int k = 0; k < segments.length; k++) {
            cfoPhasors.i(0)[k] = (float) Turns.cos(k * sampling.carrierOffset() / sampling.rate());
            cfoPhasors.q(0)[k] = (float) Turns.sin(k * sampling.carrierOffset() / sampling.rate());
        }
    }

    /**
     * Writes {@code count} output samples, from number {@code sample} on, to {@code out} at {@code to}. Each tile is
     * oversampled, summed and passed through {@code next} in one go, so that it is in the cache for all of that.
     */
    void render(long sample, int count, TileStage next, int worker, SampleBlock out, int to) {
        long segment = segments.containing(sample);
        long segmentStart = segment * segments.length;
        if (delaysMove) {
            layout.moveTo(sampling.seconds(segmentStart + segments.length / 2));
            tile.place(layout.offsets, layout.inputStride, layout.weights, layout.order);
            line.forget();
        }
        kernels.loadGains(tile, segments.tables, segments.knot(segment), segments.gainSlope(segment));
        for (int done = 0; done < count; done += Tile.LONGEST) {
            int n = Math.min(Tile.LONGEST, count - done);
            long first = sample + done;
            // The output has no padding: what follows a tile there may be another thread's.
            boolean direct = Kernels.padded(n) == n && !next.reads(out);
            SampleBlock target = direct ? out : sums;
            int at = direct ? to + done : Kernels.ORIGIN;
            tile.select(line.advance(first, n), (int) (first - segmentStart), n);
            kernels.sumPaths(tile, target, at);
            applyCfo(segmentStart, first, target, at, n);
            next.apply(worker, target, at, first, n);
            if (!direct) {
                out.copy(to + done, sums, at, n);
            }
        }
    }

    /** Gives the sums from {@code at} on, of which the first is number {@code sample}, their carrier frequency offset. */
    private void applyCfo(long segmentStart, long sample, SampleBlock block, int at, int count) {
        if (sampling.carrierOffset() != 0) {
            double turns = sampling.carrierOffset() * sampling.seconds(segmentStart);
            for (int r = 0; r < antennas.outputs(); r++) {
                kernels.rotate(
                        block.i(r),
                        block.q(r),
                        at,
                        count,
                        cfoPhasors,
                        (int) (sample - segmentStart),
                        (float) Turns.cos(turns),
                        (float) Turns.sin(turns));
            }
        }
    }
}
