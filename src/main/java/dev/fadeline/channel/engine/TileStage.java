package dev.fadeline.channel.engine;

import dev.fadeline.dsp.SampleBlock;

/** What follows a fader, and takes each tile of its output while that is still in the cache. */
public interface TileStage {
    TileStage NONE = (worker, sums, at, sample, count) -> {};

    /**
     * Works in place on {@code count} samples from {@code at} on, of which the first is number {@code sample}. They lie
     * within one segment and are padded. Several workers may call at once.
     */
    void apply(int worker, SampleBlock sums, int at, long sample, int count);

    /** Whether it reads this block, which then must not be written before it has had its turn. */
    default boolean reads(SampleBlock block) {
        return false;
    }
}
