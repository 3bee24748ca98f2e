package dev.fadeline.channel.engine;

import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.SampleBlock;

/**
 * A channel's input, addressed by sample number: the block in hand, and a ring of what came before it. Before the
 * first sample there is silence. The block is not copied, so each thread reads only its own part of it.
 */
final class History {
    private final SampleBlock ring;
    private final int keep;
    private SampleBlock block;
    private int blockFrom;

    /** The number of the first sample in hand. */
    private long start;

    History(int channels, int keep, long firstSample) {
        this.keep = keep;
        ring = new SampleBlock(channels, keep);
        block = ring;
        start = firstSample;
    }

    /** The number of the next sample to come. */
    long next() {
        return start;
    }

    /** Takes the next samples in hand, until {@link #release}. */
    void hold(SampleBlock source, int from) {
        block = source;
        blockFrom = from;
    }

    SampleBlock inHand() {
        return block;
    }

    /** Where in the block in hand a sample is, if a kernel can read {@code count} from there; otherwise -1. */
    int placeInHand(long sample, int count) {
        long at = blockFrom + sample - start;
        return sample >= start && at + count <= Math.min(block.capacity(), Kernels.LONGEST_INPUT) ? (int) at : -1;
    }

    /** Copies samples of one channel into the first channel of {@code target}. */
    void read(int channel, long sample, int count, SampleBlock target, int to) {
        int done = 0;
        while (done < count) {
            long at = sample + done;
            SampleBlock source = at < start ? ring : block;
            int from = at < start ? Math.floorMod(at, keep) : blockFrom + (int) (at - start);
            int n = at < start ? (int) Math.min(Math.min(count - done, keep - from), start - at) : count - done;
            System.arraycopy(source.i(channel), from, target.i(0), to + done, n);
            System.arraycopy(source.q(channel), from, target.q(0), to + done, n);
            done += n;
        }
    }

    /** Moves past {@code count} samples in hand, and keeps the last of them. */
    void release(int count) {
        int kept = Math.min(count, keep);
        int at = Math.floorMod(start + count - kept, keep);
        int first = Math.min(kept, keep - at);
        ring.copy(at, block, blockFrom + count - kept, first);
        ring.copy(0, block, blockFrom + count - kept + first, kept - first);
        start += count;
    }

    /** Moves past {@code count} samples of silence. */
    void skip(long count) {
        int cleared = (int) Math.min(count, keep);
        int at = Math.floorMod(start, keep);
        int first = Math.min(cleared, keep - at);
        ring.clear(at, first);
        ring.clear(0, cleared - first);
        start += count;
    }
}
