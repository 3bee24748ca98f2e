package dev.fadeline.channel;

import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.SampleBlock;

/** The recent input of a channel, addressed by sample number. Before the first sample there is silence. */
final class History {
    final SampleBlock samples;

    private final int keep;
    private final int limit;
    private int filled;
    private long end;

    /** Keeps at least {@code keep} samples before each batch of at most {@code batch}. */
    History(int channels, int keep, int batch, long firstSample) {
        this.keep = keep;
        limit = 2 * keep + batch; // Room enough that moving the kept samples back costs at most one copy a sample.
        samples = new SampleBlock(channels, limit + 2 * Kernels.SLACK);
        filled = keep;
        end = firstSample;
    }

    /** The number of the next sample to come. */
    long end() {
        return end;
    }

    int indexOf(long sample) {
        return filled - (int) (end - sample);
    }

    void append(SampleBlock source, int from, int count) {
        makeRoom(count);
        samples.copy(filled, source, from, count);
        filled += count;
        end += count;
    }

    void appendSilence(long count) {
        int stored = (int) Math.min(count, keep);
        makeRoom(stored);
        samples.clear(filled, stored);
        filled += stored;
        end += count;
    }

    private void makeRoom(int count) {
        if (filled + count > limit) {
            samples.copy(0, samples, filled - keep, keep);
            filled = keep;
        }
    }
}
