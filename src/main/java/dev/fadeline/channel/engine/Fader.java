package dev.fadeline.channel.engine;

import dev.fadeline.base.BadInputException;
import dev.fadeline.channel.model.Antennas;
import dev.fadeline.channel.model.Propagation;
import dev.fadeline.dsp.SampleBlock;
import java.util.Objects;

/**
 * The tapped delay line. It is causal and gives n samples for n; its output lags by {@link #filterDelay} samples. The
 * output is the same, bit for bit, however the input is cut and however many threads work. One thread calls it.
 */
public final class Fader {
    /** The longest delay, in samples. */
    private static final int MAX_REACH = 1 << 21;

    private final Antennas antennas;

    private final int filterDelay;
    private final Segments segments;
    private final History history;

    private final SegmentRenderer[] renderers;
    private final WorkerPool pool;
    private final Runnable prepareNext = this::prepareNext;
    private final WorkerPool.Work render = this::render;

    // The batch under way. The pool's hand-over makes these visible to its helpers.
    private TileStage batchNext = TileStage.NONE;
    private SampleBlock batchOut = new SampleBlock(1, 0);
    private int batchAt;
    private long batchStart;
    private long batchEnd;

    /** On the calling thread alone. */
    public Fader(Propagation channel, Sampling sampling) {
        this(channel, sampling, new WorkerPool(1));
    }

    /** Faders that one thread calls in turn may share a pool. */
    public Fader(Propagation channel, Sampling sampling, WorkerPool pool) {
        this(channel, sampling, pool, sampling.firstSample(), !DelayLayout.isWhole(channel, sampling.rate()));
    }

    /** A fader that can take over from another: it starts at sample {@code first}, and has the longest filter delay. */
    public static Fader steerable(Propagation channel, Sampling sampling, WorkerPool pool, long first) {
        return new Fader(channel, sampling, pool, first, true);
    }

    /** The filter delay of any channel with a path between samples. */
    public static int longestFilterDelay(Sampling sampling) {
        return filters(sampling, true).lookahead();
    }

    private static DelayFilters filters(Sampling sampling, boolean fractional) {
        return fractional && sampling.delays() == DelayMethod.SINC
                ? DelayFilters.forPassband(sampling.passband())
                : DelayFilters.NONE;
    }

    /** Refuses a channel that no fader can play at this rate. */
    public static void check(Propagation channel, Sampling sampling) {
        sampling.check(channel);
        double reach = channel.longestDelay() * sampling.rate();
        if (reach > MAX_REACH) {
            throw new BadInputException("the longest delay is " + Math.round(reach)
                    + " samples at this rate, and the limit is " + MAX_REACH);
        }
    }

    private Fader(Propagation channel, Sampling sampling, WorkerPool pool, long first, boolean fractional) {
        check(channel, sampling);
        this.pool = pool;
        antennas = channel.antennas();
        double reach = channel.longestDelay() * sampling.rate();
        DelayFilters filters = filters(sampling, fractional);
        filterDelay = filters.lookahead();
        segments = new Segments(channel, sampling);
        history =
                new History(channel.antennas().inputs(), (int) reach + 2 * filterDelay + DelayLayout.SPARE_PAST, first);
        renderers = new SegmentRenderer[pool.members()];
        for (int k = 0; k < renderers.length; k++) {
            renderers[k] = new SegmentRenderer(channel, sampling, filters, segments, history);
        }
        segments.prepare(segments.containing(position()), segments.containing(position()));
    }

    public Antennas antennas() {
        return antennas;
    }

    /** By how many samples the output lags: a path of no delay puts input n on output n plus this. */
    public int filterDelay() {
        return filterDelay;
    }

    /** The number of the next output sample, counted from channel time zero. */
    public long position() {
        return history.next() - filterDelay;
    }

    /** Fades {@code count} samples from {@code from} on, into the same places of {@code out}, another block. */
    public void process(SampleBlock in, SampleBlock out, int from, int count) {
        process(in, from, out, from, count, TileStage.NONE);
    }

    /**
     * Fades {@code count} samples of the first channels of {@code in} into {@code out}, from {@code to} on. Each tile passes
     * through {@code next} on its way out.
     */
    public void process(SampleBlock in, int from, SampleBlock out, int to, int count, TileStage next) {
        if (in == out || in.channels() < antennas.inputs() || out.channels() != antennas.outputs()) {
            throw new IllegalArgumentException("the blocks do not fit a " + antennas + " fader");
        }
        Objects.checkFromIndexSize(from, count, in.capacity());
        Objects.checkFromIndexSize(to, count, out.capacity());
        batchOut = out;
        batchNext = next;
        for (batchAt = to; batchAt < to + count; batchAt += (int) (batchEnd - batchStart)) {
            batchStart = position();
            long first = segments.containing(batchStart);
            batchEnd = Math.min(batchStart + to + count - batchAt, (first + Segments.BATCH) * segments.length);
            long last = segments.containing(batchEnd - 1);
            history.hold(in, from + batchAt - to);
            segments.prepare(first, last);
            pool.run(render, (int) (last - first + 1), prepareNext);
            history.release((int) (batchEnd - batchStart));
        }
    }

    /** Moves on over {@code count} lost samples, as if they were silence. The cost does not grow with the count. */
    public void skip(long count) {
        if (count < 0) {
            throw new IllegalArgumentException("cannot skip back in time");
        }
        history.skip(count);
    }

    /** Makes the gains for another batch like this one. */
    private void prepareNext() {
        segments.prepare(segments.containing(batchStart), segments.containing(2 * batchEnd - batchStart - 1));
    }

    private void render(int member, int piece) {
        long segmentStart = (segments.containing(batchStart) + piece) * segments.length;
        long start = Math.max(batchStart, segmentStart);
        long end = Math.min(batchEnd, segmentStart + segments.length);
        renderers[member].render(
                start, (int) (end - start), batchNext, member, batchOut, batchAt + (int) (start - batchStart));
    }
}
