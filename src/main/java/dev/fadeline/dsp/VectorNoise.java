package dev.fadeline.dsp;

import static dev.fadeline.dsp.Kernels.ORIGIN;
import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.INTS;
import static dev.fadeline.dsp.Lanes.LANES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The vector twin of {@link ScalarKernels#addNoise}, in three short loops that run in turn. */
final class VectorNoise {
    private static final int[] LANE_STRIDES =
            IntStream.range(0, LANES).map(lane -> lane * NoiseConstants.STRIDE).toArray();

    private VectorNoise() {}

    static void hash(NoiseScratch scratch, int count, long key, int number) {
        IntVector strides = IntVector.fromArray(INTS, LANE_STRIDES, 0);
        for (int k = 0; k < count; k += LANES) {
            IntVector mixed = strides.add((number + k) * NoiseConstants.STRIDE + (int) key);
            mixed = mixed.lanewise(XOR, mixed.lanewise(LSHR, 15))
                    .mul(NoiseConstants.MIX_A)
                    .add((int) (key >>> 32));
            mixed = mixed.lanewise(XOR, mixed.lanewise(LSHR, 15)).mul(NoiseConstants.MIX_B);
            IntVector radiusBits = mixed.lanewise(XOR, mixed.lanewise(LSHR, 15)).mul(NoiseConstants.MIX_C);
            IntVector angleBits = mixed.add((int) (key >>> 16));
            angleBits = angleBits.lanewise(XOR, angleBits.lanewise(LSHR, 15)).mul(NoiseConstants.MIX_A);
            angleBits = angleBits.lanewise(XOR, angleBits.lanewise(LSHR, 15)).mul(NoiseConstants.MIX_B);
            radiusBits.intoArray(scratch.radiusBits, ORIGIN + k);
            angleBits.intoArray(scratch.angleBits, ORIGIN + k);
        }
    }

    static void radii(NoiseScratch scratch, int count, float rms) {
        int rmsBits = Float.floatToRawIntBits(rms);
        for (int k = 0; k < count; k += LANES) {
            IntVector radiusBits = IntVector.fromArray(INTS, scratch.radiusBits, ORIGIN + k);
            IntVector above = ((FloatVector) radiusBits.and(Integer.MAX_VALUE).convertShape(I2F, FLOATS, 0))
                    .fma(broadcast(FLOATS, 0x1p-31f), broadcast(FLOATS, 0x1p-32f))
                    .reinterpretAsInts()
                    .sub(NoiseConstants.ROOT_HALF_BITS);
            IntVector exponent = above.lanewise(ASHR, 23);
            FloatVector f = above.and((1 << 23) - 1)
                    .add(NoiseConstants.ROOT_HALF_BITS)
                    .reinterpretAsFloats()
                    .sub(broadcast(FLOATS, 1f));
            FloatVector log = broadcast(FLOATS, NoiseConstants.LOG_5);
            log = log.fma(f, broadcast(FLOATS, NoiseConstants.LOG_4));
            log = log.fma(f, broadcast(FLOATS, NoiseConstants.LOG_3));
            log = log.fma(f, broadcast(FLOATS, NoiseConstants.LOG_2));
            log = log.fma(f, broadcast(FLOATS, NoiseConstants.LOG_1));
            log = log.fma(f, broadcast(FLOATS, NoiseConstants.LOG_0));
            FloatVector radius = ((FloatVector) exponent.convertShape(I2F, FLOATS, 0))
                    .fma(broadcast(FLOATS, NoiseConstants.MINUS_LN_2), f.mul(log))
                    .sqrt()
                    .mul(radiusBits
                            .and(Integer.MIN_VALUE)
                            .lanewise(XOR, rmsBits)
                            .reinterpretAsFloats());
            radius.intoArray(scratch.radii, ORIGIN + k);
        }
    }

    static void turn(NoiseScratch scratch, int count, float[] i, float[] q, int from) {
        for (int k = 0; k < count; k += LANES) {
            FloatVector radius = fromArray(FLOATS, scratch.radii, ORIGIN + k);
            IntVector angleBits = IntVector.fromArray(INTS, scratch.angleBits, ORIGIN + k);
            FloatVector x = ((FloatVector) angleBits.convertShape(I2F, FLOATS, 0))
                    .mul(broadcast(FLOATS, NoiseConstants.ANGLE_PER_COUNT));
            FloatVector s = x.mul(x);
            FloatVector sin = broadcast(FLOATS, NoiseConstants.SIN_3);
            sin = sin.fma(s, broadcast(FLOATS, NoiseConstants.SIN_2));
            sin = sin.fma(s, broadcast(FLOATS, NoiseConstants.SIN_1));
            sin = sin.fma(s, broadcast(FLOATS, NoiseConstants.SIN_0));
            sin = x.mul(sin);
            FloatVector cos = broadcast(FLOATS, NoiseConstants.COS_3);
            cos = cos.fma(s, broadcast(FLOATS, NoiseConstants.COS_2));
            cos = cos.fma(s, broadcast(FLOATS, NoiseConstants.COS_1));
            cos = cos.fma(s, broadcast(FLOATS, NoiseConstants.COS_0));
            radius.fma(cos, fromArray(FLOATS, i, from + k)).intoArray(i, from + k);
            radius.fma(sin, fromArray(FLOATS, q, from + k)).intoArray(q, from + k);
        }
    }
}
