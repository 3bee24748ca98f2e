package dev.fadeline.dsp;

import static dev.fadeline.dsp.Lanes.all;
import static dev.fadeline.dsp.Lanes.fma;
import static dev.fadeline.dsp.Lanes.load;
import static dev.fadeline.dsp.Lanes.stir;
import static dev.fadeline.dsp.Lanes.toFloats;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** The vector twin of {@link ScalarKernels#addNoise}, step for step. */
final class VectorNoise {
    private static final int[] LANE_STRIDES = IntStream.range(0, Lanes.COUNT)
            .map(lane -> lane * NoiseConstants.STRIDE)
            .toArray();

    private VectorNoise() {}

    static void add(float[] i, float[] q, int from, int count, long key, int number, float rms) {
        IntVector strides = IntVector.fromArray(Lanes.INTS, LANE_STRIDES, 0);
        int rmsBits = Float.floatToRawIntBits(rms);
        for (int k = 0; k < count; k += Lanes.COUNT) {
            IntVector mixed = stir(strides.add((number + k) * NoiseConstants.STRIDE + (int) key), NoiseConstants.MIX_A);
            mixed = stir(mixed.add((int) (key >>> 32)), NoiseConstants.MIX_B);
            IntVector radiusBits = stir(mixed, NoiseConstants.MIX_C);
            IntVector angleBits = stir(stir(mixed.add((int) (key >>> 16)), NoiseConstants.MIX_A), NoiseConstants.MIX_B);

            IntVector bits = fma(toFloats(radiusBits.and(Integer.MAX_VALUE)), all(0x1p-31f), all(0x1p-32f))
                    .reinterpretAsInts();
            IntVector exponent = bits.sub(NoiseConstants.ROOT_HALF_BITS).lanewise(VectorOperators.ASHR, 23);
            FloatVector f = bits.sub(exponent.lanewise(VectorOperators.LSHL, 23))
                    .reinterpretAsFloats()
                    .sub(all(1));
            FloatVector log =
                    fma(f, fma(f, all(NoiseConstants.LOG_5), all(NoiseConstants.LOG_4)), all(NoiseConstants.LOG_3));
            log = fma(
                    f,
                    fma(f, fma(f, log, all(NoiseConstants.LOG_2)), all(NoiseConstants.LOG_1)),
                    all(NoiseConstants.LOG_0));
            FloatVector radius = fma(toFloats(exponent), all(NoiseConstants.MINUS_LN_2), f.mul(log))
                    .sqrt()
                    .mul(radiusBits
                            .and(Integer.MIN_VALUE)
                            .lanewise(VectorOperators.XOR, rmsBits)
                            .reinterpretAsFloats());

            FloatVector x = toFloats(angleBits).mul(all(NoiseConstants.ANGLE_PER_COUNT));
            FloatVector s = x.mul(x);
            FloatVector sin = x.mul(fma(
                    s,
                    fma(s, fma(s, all(NoiseConstants.SIN_3), all(NoiseConstants.SIN_2)), all(NoiseConstants.SIN_1)),
                    all(NoiseConstants.SIN_0)));
            FloatVector cos = fma(
                    s,
                    fma(s, fma(s, all(NoiseConstants.COS_3), all(NoiseConstants.COS_2)), all(NoiseConstants.COS_1)),
                    all(NoiseConstants.COS_0));
            fma(radius, cos, load(i, from + k)).intoArray(i, from + k);
            fma(radius, sin, load(q, from + k)).intoArray(q, from + k);
        }
    }
}
