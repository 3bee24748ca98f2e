package dev.fadeline.channel.engine;

import dev.fadeline.channel.model.Ramp;
import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.NoiseScratch;
import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.dsp.Streams;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What follows the fader: the source's level, the sum with other sources, and then AWGN. All are functions of the sample's number, so they do not
 * depend on how the stream is cut. Levels are set at the ends of equal cells of time, none shorter than a segment.
 */
public final class Combiner implements TileStage {
    /** The noise kernel's key changes every 2^16 samples; no cell straddles such a change. */
    private static final int KEY_BITS = 16;

    /** A loss in dB from which nothing is left. */
    private static final double MUTED = 500;

    private final Kernels kernels = Kernels.best();
    private final Sampling sampling;
    private final int cell;
    private final Ramp lossDb;
    private final Ramp noiseExcessDb;
    private final long key;
    private final float[] noiseRms;
    private final NoiseScratch[] scratch;
    private final SampleBlock padded;
    private final float[] outputGains;
    private @Nullable SampleBlock addend;
    private long addendStart;

    /** The noise is {@code noiseExcessDb} above what {@link #setNoise} gives it, and there is none before that. */
    public Combiner(Sampling sampling, int outputs, int workers, Ramp lossDb, long seed, Ramp noiseExcessDb) {
        this.sampling = sampling;
        this.lossDb = lossDb;
        this.noiseExcessDb = noiseExcessDb;
        cell = Segments.length(sampling, 0);
        key = Streams.Use.NOISE.key(seed);
        noiseRms = new float[outputs];
        outputGains = new float[outputs];
        Arrays.fill(outputGains, 1);
        scratch = new NoiseScratch[workers];
        Arrays.setAll(scratch, k -> new NoiseScratch());
        padded = new SampleBlock(outputs, cell + Kernels.SLACK);
    }

    /** Sets an output's noise power over the whole rate, with 1 as full scale. */
    public void setNoise(int output, double power) {
        noiseRms[output] = (float) Math.sqrt(power);
    }

    /** Sets a power gain on one output, on top of the loss. */
    public void setGain(int output, double power) {
        outputGains[output] = (float) Math.sqrt(power);
    }

    /** Adds the other sources' sum from now on, or nothing. Its first sample is number {@code start}. */
    public Combiner adding(@Nullable SampleBlock others, long start) {
        addend = others;
        addendStart = start;
        return this;
    }

    @Override
    public void apply(int worker, SampleBlock sums, int at, long sample, int count) {
        int into = Math.floorMod(sample, cell);
        double begins = sampling.seconds(sample - into);
        float opening = gain(lossDb.at(begins));
        float closing = gain(lossDb.at(sampling.seconds(sample - into + cell)));
        float excess = gain(-noiseExcessDb.at(begins));
        for (int r = 0; r < noiseRms.length; r++) {
            float first = opening * outputGains[r];
            float last = closing * outputGains[r];
            if (first != last) {
                ramp(sums.i(r), at, count, first, (last - first) / cell, into);
                ramp(sums.q(r), at, count, first, (last - first) / cell, into);
            } else if (first != 1) {
                kernels.scale(sums.i(r), sums.q(r), at, count, first);
            }
            if (addend != null) {
                kernels.add(addend.i(r), (int) (sample - addendStart), sums.i(r), at, count);
                kernels.add(addend.q(r), (int) (sample - addendStart), sums.q(r), at, count);
            }
            if (noiseRms[r] > 0) {
                long stretch = Streams.key(Streams.key(key, r), sample >> KEY_BITS);
                kernels.addNoise(
                        sums.i(r),
                        sums.q(r),
                        at,
                        count,
                        stretch,
                        (int) sample & ((1 << KEY_BITS) - 1),
                        noiseRms[r] * excess,
                        scratch[worker]);
            }
        }
    }

    @Override
    public boolean reads(SampleBlock block) {
        return block.equals(addend);
    }

    /** The same on any part of a block, on the calling thread. */
    public void process(SampleBlock block, int from, long sample, int count) {
        int done = 0;
        while (done < count) {
            int n = Math.min(count - done, cell - Math.floorMod(sample + done, cell));
            padded.copy(0, block, from + done, n);
            apply(0, padded, 0, sample + done, n);
            block.copy(from + done, padded, 0, n);
            done += n;
        }
    }

    private static float gain(double lossDb) {
        return lossDb == 0 ? 1 : lossDb >= MUTED ? 0 : (float) Math.exp(-lossDb * Math.log(10) / 20);
    }

    private static void ramp(float[] x, int at, int count, float first, float slope, int into) {
        for (int k = 0; k < count; k++) {
            x[at + k] *= first + slope * (into + k);
        }
    }
}
