package dev.fadeline.emulator;

import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.iq.IqSource;
import dev.fadeline.radio.Radio;
import dev.fadeline.radio.RadioInfo;

/** Stored samples as a feed, paced by the radio's clock. When the host falls too far behind, it skips ahead. */
public final class ReplayFeed implements Feed {
    private final IqSource source;
    private final Radio radio;
    private final long latency;
    private boolean started;
    private long next;
    private long time;

    public ReplayFeed(IqSource source, Radio radio, long latency) {
        this.source = source;
        this.radio = radio;
        this.latency = latency;
    }

    @Override
    public int next(SampleBlock block, int max) {
        if (radio.info().pacing() != RadioInfo.Pacing.PEERS) {
            next = started ? next : radio.now();
            started = true;
            if (radio.now() - next > latency + max) {
                skipTo(radio.now(), block);
            }
            radio.waitUntil(next);
        }
        int count = source.readFully(block, 0, max);
        time = next;
        next += count;
        return count == 0 ? END : count;
    }

    private void skipTo(long now, SampleBlock scratch) {
        for (int n = 1; n > 0 && next < now; next += n) {
            n = source.read(scratch, 0, (int) Math.min(scratch.capacity(), now - next));
        }
    }

    @Override
    public long time() {
        return time;
    }

    @Override
    public boolean fromConverter() {
        return false;
    }
}
