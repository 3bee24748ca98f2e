package dev.fadeline.testing;

import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.iq.IqSink;

/** Keeps what is written; a gap leaves zeros. */
public class MemorySink implements IqSink {
    public final SampleBlock samples;
    public int length;

    public MemorySink(int channels, int capacity) {
        samples = new SampleBlock(channels, capacity);
    }

    @Override
    public void write(SampleBlock block, int from, int count) {
        samples.copy(length, block, from, count);
        length += count;
    }

    @Override
    public void gap(long count) {
        length += (int) count;
    }

    @Override
    public long saturated() {
        return 0;
    }

    @Override
    public void expose() {}

    @Override
    public void finish() {}

    @Override
    public void close() {}
}
