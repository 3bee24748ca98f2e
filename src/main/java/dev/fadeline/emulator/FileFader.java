package dev.fadeline.emulator;

import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.iq.IqSink;
import dev.fadeline.iq.IqSource;
import java.util.List;
import java.util.function.LongConsumer;

/** Fades stored samples: as many out as in, with the filter's delay taken out. */
public final class FileFader {
    private static final int BLOCK = 16384;

    /**
     * What was done.
     *
     * @param inputPowersDb what the noise was set against; empty if there was none
     */
    public record Result(long samples, int filterDelay, List<Double> inputPowersDb) {}

    private FileFader() {}

    /** Leaves the source and the sink open. {@code progress} hears how many samples are done. */
    public static Result fade(ChannelPlan plan, IqSource source, IqSink sink, LongConsumer progress) {
        if (!plan.noise().needsMeasuring()) {
            return stream(plan, source, sink, progress);
        }
        HeadStart head = new HeadStart(source, plan.rate());
        return stream(plan.withInputPowers(head.powersDb()), head, sink, progress);
    }

    private static Result stream(ChannelPlan plan, IqSource source, IqSink sink, LongConsumer progress) {
        SampleBlock in = new SampleBlock(plan.antennas().inputs(), BLOCK);
        SampleBlock out = new SampleBlock(plan.antennas().outputs(), BLOCK);
        try (ChannelStage channel = new ChannelStage(plan, 0)) {
            int leadIn = channel.filterDelay();
            long samples = 0;
            boolean last = false;
            while (!last) {
                int count = source.read(in, 0, BLOCK);
                samples += count;
                last = count == 0;
                if (last) {
                    count = channel.filterDelay();
                    in.clear(0, count);
                }
                channel.process(in, out, count);
                int from = Math.min(leadIn, count);
                leadIn -= from;
                sink.write(out, from, count - from);
                progress.accept(samples);
            }
            return new Result(samples, channel.filterDelay(), channel.inputPowersDb());
        }
    }
}
