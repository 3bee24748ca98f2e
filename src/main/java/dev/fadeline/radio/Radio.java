package dev.fadeline.radio;

import dev.fadeline.dsp.SampleBlock;

/**
 * A receiver and a transmitter on one clock. Time is a count of samples on that clock.
 *
 * <p>One thread makes every call. Trouble in the stream is returned as a value; trouble with the device is thrown as
 * {@link dev.fadeline.base.IoFailureException}. The streaming calls allocate nothing, and none waits for more than about
 * {@link #TIMEOUT} seconds.
 */
public interface Radio extends AutoCloseable {
    double TIMEOUT = 0.1;

    RadioInfo info();

    /** Starts the receiver, if there is one. */
    void start();

    /**
     * Waits for up to {@code max} contiguous samples, and puts them at the start of {@code block}. Returns how many,
     * with their time in {@code status}; or 0, with the reason there. After an overflow the stream resumes by itself,
     * and the next time stamp shows the gap.
     */
    int receive(SampleBlock block, int max, RxStatus status);

    /**
     * Queues samples to go out at {@code time}, opening a burst if none is open. Returns how many were taken, which is
     * fewer when the queue stays full. Samples within a burst must be contiguous: a radio looks at the time only when
     * it is idle. Packets that come too late are dropped and reported through {@link #poll}.
     */
    int transmit(SampleBlock block, int from, int count, long time);

    /** Ends the burst, if one is open. This may send one sample of silence, so the next must not start at once. */
    void endBurst();

    /** The transmitter's next report, without waiting. */
    TxEvent poll();

    /** The time on the radio's clock, to within a millisecond or so. */
    long now();

    /** Waits until {@link #now} reaches {@code time}, which is close. */
    void waitUntil(long time);

    /** Stops the receiver and discards what it holds. It can be started again. */
    void stop();

    /** Falls silent and frees the device. Safe to call twice. */
    @Override
    void close();
}
