package dev.fadeline.iq;

import dev.fadeline.dsp.SampleBlock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reads a source ahead on a thread of its own, so that the reader of this one never touches the disk. */
public final class Prefetcher implements IqSource {
    private final int channels;
    private final Chunks chunks;
    private final BooleanSupplier abandon;
    private volatile boolean closed;
    private volatile boolean ended;
    private volatile @Nullable RuntimeException failure;
    private Chunks.@Nullable Chunk current;
    private int taken;

    /**
     * Takes over {@code source}, and keeps about {@code samples} ready. A read that has to wait ends the stream once
     * {@code abandon} is true.
     */
    public Prefetcher(IqSource source, double samples, BooleanSupplier abandon) {
        channels = source.channels();
        chunks = new Chunks(channels, samples);
        this.abandon = abandon;
        Thread thread = new Thread(() -> pump(source), "fadeline-reader");
        thread.setDaemon(true);
        thread.start();
    }

    private void pump(IqSource source) {
        try (source) {
            while (!closed) {
                Chunks.Chunk chunk = chunks.free.poll();
                if (chunk == null) {
                    Chunks.nap();
                    continue;
                }
                chunk.count = source.readFully(chunk.samples, 0, Chunks.SAMPLES);
                if (chunk.count > 0) {
                    chunks.full.add(chunk);
                }
                if (chunk.count < Chunks.SAMPLES) {
                    break;
                }
            }
        } catch (RuntimeException e) {
            failure = e;
        } finally {
            ended = true;
        }
    }

    /** Waits until the read-ahead is full, or the source has ended. */
    public void awaitFull() {
        while (!ended && !chunks.free.isEmpty() && !abandon.getAsBoolean()) {
            Chunks.nap();
        }
    }

    @Override
    public int channels() {
        return channels;
    }

    @Override
    public int read(SampleBlock block, int to, int max) {
        while (current == null) {
            boolean last = ended;
            current = chunks.full.poll();
            if (current == null) {
                RuntimeException problem = failure;
                if (last && problem != null) {
                    throw problem;
                }
                if (last || abandon.getAsBoolean()) {
                    return 0;
                }
                Chunks.nap();
            }
        }
        int count = Math.min(max, current.count - taken);
        block.copy(to, current.samples, taken, count);
        taken += count;
        if (taken == current.count) {
            chunks.free.add(current);
            current = null;
            taken = 0;
        }
        return count;
    }

    @Override
    public void close() {
        closed = true;
    }
}
