package dev.fadeline.channel.engine;

import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.Oversampler;
import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.dsp.Tile;

/**
 * The oversampled input that one thread's paths read. While each tile follows the last, it oversamples only what is new, straight
 * from the block in hand. What it holds is a function of the input alone, so where it starts afresh changes no bit.
 */
final class DelayLine {
    private static final long NOWHERE = Long.MIN_VALUE;

    final SampleBlock polyphaseBranches;

    private final Kernels kernels = Kernels.best();
    private final DelayLayout layout;
    private final Oversampler oversampler;
    private final History history;
    private final int inputs;

    /** A copy of input that does not lie in one piece, or lacks its padding. */
    private final SampleBlock gathered;

    /** The output sample that would follow the last tile, and its place in the windows. */
    private long next = NOWHERE;

    private int place;

    DelayLine(DelayLayout layout, Oversampler oversampler, History history, int inputs) {
        this.layout = layout;
        this.oversampler = oversampler;
        this.history = history;
        this.inputs = inputs;
        polyphaseBranches = new SampleBlock(1, Kernels.ORIGIN + inputs * layout.longestStride());
        gathered = new SampleBlock(
                1, DelayLayout.LONGEST_PAST + Tile.LONGEST + 2 * oversampler.lookahead() + Kernels.SLACK);
    }

    /** Drops what it holds, as it must when the layout has changed. */
    void forget() {
        next = NOWHERE;
    }

    /** Brings in what the {@code count} outputs from number {@code sample} on need. Returns their place past the paths' offsets. */
    int advance(long sample, int count) {
        boolean afresh = sample != next;
        int from = afresh || place + count > DelayLayout.ROOM ? 0 : place;
        for (int input = 0; input < inputs; input++) {
            for (int group = 0; group < layout.groups; group++) {
                DelayLayout.Window window = layout.windows[group];
                int at = window.at + input * layout.inputStride;
                int kept = afresh ? 0 : window.past;
                if (!afresh && from != place) {
                    kernels.slide(
                            polyphaseBranches.i(0),
                            polyphaseBranches.q(0),
                            at,
                            window.branches,
                            window.branch,
                            place,
                            window.past);
                }
                int missing = window.past - kept;
                fill(window, input, sample - window.lag - missing, at + from + kept, missing + count);
            }
        }
        next = sample + count;
        place = from + count;
        return from;
    }

    private void fill(DelayLayout.Window window, int input, long sample, int to, int count) {
        if (window.branches == 1) {
            history.read(input, sample, count, polyphaseBranches, to);
            return;
        }
        int ahead = oversampler.lookahead();
        int at = history.placeInHand(sample - ahead, Kernels.padded(count) + 2 * ahead);
        if (at < 0) {
            history.read(input, sample - ahead, count + 2 * ahead, gathered, 0);
        }
        float[] i = at < 0 ? gathered.i(0) : history.inHand().i(input);
        float[] q = at < 0 ? gathered.q(0) : history.inHand().q(input);
        kernels.oversample(i, q, Math.max(at, 0) + ahead, oversampler, polyphaseBranches, to, window.branch, count);
    }
}
