package dev.fadeline.emulator;

import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.iq.IqSink;
import dev.fadeline.iq.IqSource;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Fades stored samples: as many out as in, with the filter's delay taken out. */
public final class FileFader {
    private static final int BLOCK = LoopPlan.LONGEST_BLOCK;

    /** What was done, and the noise with the input powers that it was set against. */
    public record Result(long samples, int filterDelay, NoisePlan noise) {}

    private final ChannelStage channel;
    private final IqSink sink;
    private final SampleBlock in;
    private final SampleBlock out;
    private int leadIn;

    private FileFader(ChannelStage channel, IqSink sink) {
        this.channel = channel;
        this.sink = sink;
        in = new SampleBlock(channel.antennas().inputs(), BLOCK);
        out = new SampleBlock(channel.antennas().outputs(), BLOCK);
        leadIn = channel.filterDelay();
    }

    /** Leaves the source and the sink open. {@code progress} hears how many samples are done. */
    public static Result fade(ChannelPlan plan, IqSource source, IqSink sink, LongConsumer progress) {
        return fade(plan, null, new TreeMap<>(), source, sink, progress);
    }

    /** The same, with changes; and the channel moves on by each of the {@code gaps} before the sample that it is filed under. */
    public static Result fade(
            ChannelPlan given,
            @Nullable Director director,
            SortedMap<Long, Long> gaps,
            IqSource stored,
            IqSink sink,
            LongConsumer progress) {
        boolean measuring = given.noise().needsMeasuring()
                || (director != null && given.noise().inputPowersDb().isEmpty());
        HeadStart head = measuring ? new HeadStart(stored, given.rate()) : null;
        IqSource source = head == null ? stored : head;
        try (ChannelStage channel =
                new ChannelStage(head == null ? given : given.withInputPowers(head.powersDb()), 0, director)) {
            FileFader fader = new FileFader(channel, sink);
            long samples = 0;
            while (true) {
                SortedMap<Long, Long> ahead = gaps.tailMap(samples + 1);
                int count = source.read(
                        fader.in, 0, (int) Math.min(BLOCK, ahead.isEmpty() ? BLOCK : ahead.firstKey() - samples));
                if (count == 0) {
                    break;
                }
                fader.pass(count);
                samples += count;
                Long gap = gaps.get(samples);
                if (gap != null) {
                    fader.flush();
                    channel.skip(Math.max(0, gap - channel.filterDelay()));
                }
                progress.accept(samples);
            }
            fader.flush();
            return new Result(samples, channel.filterDelay(), channel.noise());
        }
    }

    private void pass(int count) {
        channel.process(in, out, count);
        int from = Math.min(leadIn, count);
        leadIn -= from;
        sink.write(out, from, count - from);
    }

    /** Pushes the last samples out of the filter with silence. */
    private void flush() {
        in.clear(0, channel.filterDelay());
        pass(channel.filterDelay());
        leadIn = channel.filterDelay();
    }
}
