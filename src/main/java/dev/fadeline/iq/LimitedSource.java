package dev.fadeline.iq;

import dev.fadeline.dsp.SampleBlock;

/** The first samples of a source. */
public final class LimitedSource implements IqSource {
    private final IqSource source;
    private long left;

    public LimitedSource(IqSource source, long samples) {
        this.source = source;
        left = samples;
    }

    @Override
    public int channels() {
        return source.channels();
    }

    @Override
    public int read(SampleBlock block, int to, int max) {
        int count = left == 0 ? 0 : source.read(block, to, (int) Math.min(max, left));
        left -= count;
        return count;
    }

    @Override
    public void close() {
        source.close();
    }
}
