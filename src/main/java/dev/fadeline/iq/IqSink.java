package dev.fadeline.iq;

import dev.fadeline.dsp.SampleBlock;

/** Where samples are stored, by one thread. Closing without {@link #finish} leaves what was there before. */
public interface IqSink extends AutoCloseable {
    void write(SampleBlock block, int from, int count);

    /** Marks {@code count} lost samples, so that the later ones keep their time. */
    void gap(long count);

    /** How many samples did not fit an integer format. */
    long saturated();

    /** Makes what has been written so far readable under its name, in case the process is killed. */
    void expose();

    void finish();

    @Override
    void close();
}
