package dev.fadeline.iq;

import dev.fadeline.dsp.SampleBlock;
import org.jspecify.annotations.Nullable;

/** Writes to a sink on a thread of its own, so that the writer to this one never touches the disk. */
public final class Recorder implements IqSink {
    private final IqSink sink;
    private final Chunks chunks;
    private final boolean mayWait;
    private final Thread thread;
    private volatile boolean ending;
    private volatile boolean exposeWanted;
    private volatile @Nullable RuntimeException failure;
    private Chunks.@Nullable Chunk current;
    private long pendingGap;
    private long unrecorded;

    /**
     * Takes over {@code sink}, with a backlog of about {@code samples}. When that is full a write waits if
     * {@code mayWait}; otherwise its samples become a gap in the recording, and are counted.
     */
    public Recorder(IqSink sink, int channels, double samples, boolean mayWait) {
        this.sink = sink;
        this.mayWait = mayWait;
        chunks = new Chunks(channels, samples);
        thread = new Thread(this::pump, "fadeline-recorder");
        thread.setDaemon(true);
        thread.start();
    }

    private void pump() {
        try {
            while (true) {
                boolean last = ending;
                Chunks.Chunk chunk = chunks.full.poll();
                if (chunk != null) {
                    store(chunk);
                } else if (last) {
                    return;
                } else {
                    Chunks.nap();
                }
            }
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    private void store(Chunks.Chunk chunk) {
        if (chunk.gapBefore > 0) {
            sink.gap(chunk.gapBefore);
        }
        sink.write(chunk.samples, 0, chunk.count);
        chunks.free.add(chunk);
        if (exposeWanted) {
            exposeWanted = false;
            sink.expose();
        }
    }

    @Override
    public void write(SampleBlock block, int from, int count) {
        int done = 0;
        while (done < count) {
            Chunks.Chunk chunk = chunk();
            if (chunk == null) {
                pendingGap += count - done;
                unrecorded += count - done;
                return;
            }
            int n = Math.min(count - done, Chunks.SAMPLES - chunk.count);
            chunk.samples.copy(chunk.count, block, from + done, n);
            chunk.count += n;
            done += n;
            if (chunk.count == Chunks.SAMPLES) {
                handOver();
            }
        }
    }

    private Chunks.@Nullable Chunk chunk() {
        while (current == null) {
            checkSink();
            current = chunks.free.poll();
            if (current != null) {
                current.count = 0;
                current.gapBefore = pendingGap;
                pendingGap = 0;
            } else if (mayWait) {
                Chunks.nap();
            } else {
                break;
            }
        }
        return current;
    }

    private void handOver() {
        if (current != null) {
            chunks.full.add(current);
            current = null;
        }
    }

    private void checkSink() {
        RuntimeException problem = failure;
        if (problem != null) {
            throw problem;
        }
    }

    @Override
    public void gap(long count) {
        handOver();
        pendingGap += count;
    }

    /** How many samples the sink was too slow for. */
    public long unrecorded() {
        return unrecorded;
    }

    /** Valid after {@link #finish}. */
    @Override
    public long saturated() {
        return sink.saturated();
    }

    /** Takes effect once there are samples to show. */
    @Override
    public void expose() {
        exposeWanted = true;
    }

    @Override
    public void finish() {
        handOver();
        drain();
        checkSink();
        if (pendingGap > 0) {
            sink.gap(pendingGap);
        }
        sink.finish();
    }

    private void drain() {
        ending = true;
        while (thread.isAlive()) {
            Chunks.nap();
        }
    }

    @Override
    public void close() {
        drain();
        sink.close();
    }
}
