package dev.fadeline.fec;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The turbo trellis for one vector of windows, from {@code lane} on. These are the loops of {@link ScalarDecoderKernels}
 * with the metrics in registers; {@link VectorDecoderKernels} has checked their ranges.
 */
final class VectorTrellis {
    static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED.length() > TurboMemory.ROW
            ? ShortVector.SPECIES_512
            : ShortVector.SPECIES_PREFERRED;

    private static final int ROW = TurboMemory.ROW;
    private static final int SLOT = TurboMemory.SLOT;

    private VectorTrellis() {}

    static void forward(short[] m, int parity, int from, int to, int lane) {
        int at = TurboMemory.ALPHA + from * SLOT + lane;
        ShortVector zero = ShortVector.zero(SHORTS);
        ShortVector a1 = ShortVector.fromArray(SHORTS, m, at);
        ShortVector a2 = ShortVector.fromArray(SHORTS, m, at + ROW);
        ShortVector a3 = ShortVector.fromArray(SHORTS, m, at + 2 * ROW);
        ShortVector a4 = ShortVector.fromArray(SHORTS, m, at + 3 * ROW);
        ShortVector a5 = ShortVector.fromArray(SHORTS, m, at + 4 * ROW);
        ShortVector a6 = ShortVector.fromArray(SHORTS, m, at + 5 * ROW);
        ShortVector a7 = ShortVector.fromArray(SHORTS, m, at + 6 * ROW);
        for (int row = from; row < to; row++) {
            ShortVector u = ShortVector.fromArray(SHORTS, m, TurboMemory.INPUT + row * ROW + lane);
            ShortVector p = ShortVector.fromArray(SHORTS, m, parity + row * ROW + lane);
            ShortVector both = u.add(p);
            ShortVector n0 = both.max(a1);
            ShortVector n1 = p.add(a2).max(u.add(a3));
            ShortVector n2 = u.add(a4).max(p.add(a5));
            ShortVector n3 = both.add(a7).max(a6);
            ShortVector n4 = both.add(a1).max(zero);
            ShortVector n5 = u.add(a2).max(p.add(a3));
            ShortVector n6 = p.add(a4).max(u.add(a5));
            ShortVector n7 = both.add(a6).max(a7);
            at += SLOT;
            a1 = n1.sub(n0);
            a2 = n2.sub(n0);
            a3 = n3.sub(n0);
            a4 = n4.sub(n0);
            a5 = n5.sub(n0);
            a6 = n6.sub(n0);
            a7 = n7.sub(n0);
            a1.intoArray(m, at);
            a2.intoArray(m, at + ROW);
            a3.intoArray(m, at + 2 * ROW);
            a4.intoArray(m, at + 3 * ROW);
            a5.intoArray(m, at + 4 * ROW);
            a6.intoArray(m, at + 5 * ROW);
            a7.intoArray(m, at + 6 * ROW);
        }
    }

    static void backward(short[] m, int parity, int from, int to, int lane) {
        int at = TurboMemory.BETA + (to - from) * SLOT + lane;
        ShortVector zero = ShortVector.zero(SHORTS);
        ShortVector b1 = ShortVector.fromArray(SHORTS, m, at);
        ShortVector b2 = ShortVector.fromArray(SHORTS, m, at + ROW);
        ShortVector b3 = ShortVector.fromArray(SHORTS, m, at + 2 * ROW);
        ShortVector b4 = ShortVector.fromArray(SHORTS, m, at + 3 * ROW);
        ShortVector b5 = ShortVector.fromArray(SHORTS, m, at + 4 * ROW);
        ShortVector b6 = ShortVector.fromArray(SHORTS, m, at + 5 * ROW);
        ShortVector b7 = ShortVector.fromArray(SHORTS, m, at + 6 * ROW);
        for (int row = to - 1; row >= from; row--) {
            ShortVector u = ShortVector.fromArray(SHORTS, m, TurboMemory.INPUT + row * ROW + lane);
            ShortVector p = ShortVector.fromArray(SHORTS, m, parity + row * ROW + lane);
            ShortVector both = u.add(p);
            ShortVector n0 = both.max(b4);
            ShortVector n1 = both.add(b4).max(zero);
            ShortVector n2 = u.add(b5).max(p.add(b1));
            ShortVector n3 = u.add(b1).max(p.add(b5));
            ShortVector n4 = u.add(b2).max(p.add(b6));
            ShortVector n5 = u.add(b6).max(p.add(b2));
            ShortVector n6 = both.add(b7).max(b3);
            ShortVector n7 = both.add(b3).max(b7);
            at -= SLOT;
            b1 = n1.sub(n0);
            b2 = n2.sub(n0);
            b3 = n3.sub(n0);
            b4 = n4.sub(n0);
            b5 = n5.sub(n0);
            b6 = n6.sub(n0);
            b7 = n7.sub(n0);
            b1.intoArray(m, at);
            b2.intoArray(m, at + ROW);
            b3.intoArray(m, at + 2 * ROW);
            b4.intoArray(m, at + 3 * ROW);
            b5.intoArray(m, at + 4 * ROW);
            b6.intoArray(m, at + 5 * ROW);
            b7.intoArray(m, at + 6 * ROW);
        }
    }

    static void extrinsic(short[] m, int parity, int from, int to, int lane) {
        ShortVector zero = ShortVector.zero(SHORTS);
        for (int row = from; row < to; row++) {
            int a = TurboMemory.ALPHA + row * SLOT + lane;
            int b = TurboMemory.BETA + (row - from + 1) * SLOT + lane;
            ShortVector a1 = ShortVector.fromArray(SHORTS, m, a);
            ShortVector a2 = ShortVector.fromArray(SHORTS, m, a + ROW);
            ShortVector a3 = ShortVector.fromArray(SHORTS, m, a + 2 * ROW);
            ShortVector a4 = ShortVector.fromArray(SHORTS, m, a + 3 * ROW);
            ShortVector a5 = ShortVector.fromArray(SHORTS, m, a + 4 * ROW);
            ShortVector a6 = ShortVector.fromArray(SHORTS, m, a + 5 * ROW);
            ShortVector a7 = ShortVector.fromArray(SHORTS, m, a + 6 * ROW);
            ShortVector b1 = ShortVector.fromArray(SHORTS, m, b);
            ShortVector b2 = ShortVector.fromArray(SHORTS, m, b + ROW);
            ShortVector b3 = ShortVector.fromArray(SHORTS, m, b + 2 * ROW);
            ShortVector b4 = ShortVector.fromArray(SHORTS, m, b + 3 * ROW);
            ShortVector b5 = ShortVector.fromArray(SHORTS, m, b + 4 * ROW);
            ShortVector b6 = ShortVector.fromArray(SHORTS, m, b + 5 * ROW);
            ShortVector b7 = ShortVector.fromArray(SHORTS, m, b + 6 * ROW);
            ShortVector x0z0 = a1.add(b4).max(zero).max(a6.add(b7)).max(a7.add(b3));
            ShortVector x1z1 = a1.max(b4).max(a6.add(b3)).max(a7.add(b7));
            ShortVector x0z1 = a2.add(b5).max(a3.add(b1)).max(a4.add(b2)).max(a5.add(b6));
            ShortVector x1z0 = a2.add(b1).max(a3.add(b5)).max(a4.add(b6)).max(a5.add(b2));
            ShortVector p = ShortVector.fromArray(SHORTS, m, parity + row * ROW + lane);
            x0z0.add(p).max(x0z1).sub(x1z0.add(p).max(x1z1)).intoArray(m, TurboMemory.OUTPUT + row * ROW + lane);
        }
    }

    static void conclude(short[] m, int systematic, short[] checks, int rows, int lane) {
        ShortVector syndrome = ShortVector.zero(SHORTS);
        ShortVector changes = ShortVector.zero(SHORTS);
        ShortVector confidence = ShortVector.zero(SHORTS);
        for (int at = lane; at < rows * ROW; at += ROW) {
            ShortVector u = ShortVector.fromArray(SHORTS, m, TurboMemory.INPUT + at);
            ShortVector extrinsic = ShortVector.fromArray(SHORTS, m, TurboMemory.OUTPUT + at);
            extrinsic
                    .sub(extrinsic.lanewise(VectorOperators.ASHR, 2))
                    .min(TurboMemory.LARGEST_EXTRINSIC)
                    .max((short) -TurboMemory.LARGEST_EXTRINSIC)
                    .add(ShortVector.fromArray(SHORTS, m, systematic + at))
                    .intoArray(m, TurboMemory.NEXT_INPUT + at);
            confidence = extrinsic.abs().min(TurboMemory.MOST_CONFIDENCE).add(confidence);
            ShortVector posterior = u.add(extrinsic);
            posterior.intoArray(m, TurboMemory.OUTPUT + at);
            ShortVector ones = posterior.sub((short) 1).lanewise(VectorOperators.ASHR, 15);
            syndrome = ones.and(ShortVector.fromArray(SHORTS, checks, DecoderKernels.ORIGIN + at))
                    .lanewise(VectorOperators.XOR, syndrome);
            changes = posterior
                    .lanewise(VectorOperators.XOR, u)
                    .lanewise(VectorOperators.LSHR, 15)
                    .add(changes);
        }
        syndrome.intoArray(m, TurboMemory.SYNDROMES + lane);
        changes.intoArray(m, TurboMemory.CHANGES + lane);
        confidence.intoArray(m, TurboMemory.CONFIDENCE + lane);
    }
}
