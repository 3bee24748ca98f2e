package dev.fadeline.dsp;

import java.util.Objects;

/**
 * The launcher turns off the Vector API's bounds check on each load and store. Each kernel's entry makes these checks
 * once in its place, so that a buffer without its padding is an exception and not another object's memory.
 */
final class Padding {
    private Padding() {}

    static void check(float[] i, float[] q, int from, int count) {
        Objects.checkFromIndexSize(from, count, Math.min(i.length, q.length));
    }

    /** The same for the delay line's kernels, whose indexes must also survive {@link Lanes#SMALL}. */
    static void checkSmall(float[] i, float[] q, int from, int count) {
        Objects.checkFromIndexSize(from, count, Math.min(Lanes.SMALL, Math.min(i.length, q.length)));
    }

    static void check(Tile tile, SampleBlock out, int to) {
        int count = Kernels.padded(tile.count);
        check(out.i(0), out.q(0), to, count);
        checkSmall(
                tile.polyphaseBranches.i(0),
                tile.polyphaseBranches.q(0),
                tile.lowest + tile.from,
                tile.highest - tile.lowest + count);
    }
}
