package dev.fadeline.emulator;

import dev.fadeline.channel.Antennas;
import dev.fadeline.channel.Fader;
import dev.fadeline.dsp.Decibels;
import dev.fadeline.dsp.SampleBlock;
import java.util.List;

/** A channel at work on a stream: the fader, and noise that starts once the input's power is known. */
public final class ChannelStage implements AutoCloseable {
    private final Fader fader;
    private final NoisePlan noise;
    private final PowerMeter meter;
    private final double[] inputPowers;
    private boolean measuring;
    private volatile boolean measured;

    /** An input whose power is not known is measured from its first sample above {@code signalThreshold}. */
    public ChannelStage(ChannelPlan plan, double signalThreshold) {
        fader = new Fader(plan.propagation(), plan.sampling(), plan.seed(), plan.threads());
        noise = plan.noise();
        meter = PowerMeter.forStream(plan.antennas().inputs(), plan.rate(), signalThreshold);
        inputPowers = noise.inputPowersDb().isEmpty()
                ? new double[plan.antennas().inputs()]
                : noise.inputPowersDb().stream().mapToDouble(Decibels::power).toArray();
        measuring = noise.needsMeasuring();
        fader.setNoise(inputPowers, noise.noiseToSignal());
    }

    public int filterDelay() {
        return fader.filterDelay();
    }

    public Antennas antennas() {
        return fader.antennas();
    }

    /** As {@link Fader#process}, from the start of the blocks. */
    public void process(SampleBlock in, SampleBlock out, int count) {
        int before = measuring ? meter.add(in, 0, count) : count;
        fader.process(in, out, 0, before);
        if (measuring && meter.done()) {
            for (int c = 0; c < inputPowers.length; c++) {
                inputPowers[c] = Decibels.power(meter.powerDb(c));
            }
            fader.setNoise(inputPowers, noise.noiseToSignal());
            measuring = false;
            measured = true;
            fader.process(in, out, before, count - before);
        }
    }

    public void skip(long count) {
        fader.skip(count);
    }

    /** The input powers, in dBFS, that the noise is set against; empty while they are not known. Any thread may ask. */
    public List<Double> inputPowersDb() {
        return measured ? meter.powersDb() : noise.inputPowersDb();
    }

    @Override
    public void close() {
        fader.close();
    }
}
