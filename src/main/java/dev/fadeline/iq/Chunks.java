package dev.fadeline.iq;

import dev.fadeline.dsp.SampleBlock;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.SpscArrayQueue;

/** A fixed stock of sample buffers that go round between a producing thread and a consuming one, with no lock. */
final class Chunks {
    static final int SAMPLES = 8192;

    private static final long NAP_NANOS = 200_000;
    private static final long MAX_BYTES = 96L << 20;

    /** Samples, and how many were lost just before them. */
    static final class Chunk {
        final SampleBlock samples;
        int count;
        long gapBefore;

        Chunk(int channels) {
            samples = new SampleBlock(channels, SAMPLES);
        }
    }

    final SpscArrayQueue<Chunk> free;
    final SpscArrayQueue<Chunk> full;

    /** Room for about {@code samples} a channel, within a fixed limit on memory. */
    Chunks(int channels, double samples) {
        int count = (int) Math.max(8, Math.min(samples, MAX_BYTES / (8.0 * channels)) / SAMPLES);
        free = new SpscArrayQueue<>(count);
        full = new SpscArrayQueue<>(count);
        for (int k = 0; k < count; k++) {
            free.add(new Chunk(channels));
        }
    }

    static void nap() {
        LockSupport.parkNanos(NAP_NANOS);
    }
}
