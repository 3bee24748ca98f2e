package dev.fadeline.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector width, and the few operations that the vector kernels share. */
final class Lanes {
    static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    static final int COUNT = FLOATS.length();

    /** Adding this to a small float rounds it, and leaves the integer in the low bits. */
    private static final float ROUNDER = 0x1.8p23f;

    private Lanes() {}

    static FloatVector load(float[] array, int index) {
        return FloatVector.fromArray(FLOATS, array, index);
    }

    static FloatVector all(float value) {
        return FloatVector.broadcast(FLOATS, value);
    }

    static FloatVector fma(FloatVector a, FloatVector b, FloatVector c) {
        return KernelChoice.FUSED ? a.fma(b, c) : a.mul(b).add(c);
    }

    static FloatVector toFloats(IntVector values) {
        return (FloatVector) values.convertShape(VectorOperators.I2F, FLOATS, 0);
    }

    /** The nearest 16-bit step. A value far out of range stays out of range, on its own side. */
    static IntVector toSteps(FloatVector x) {
        return x.mul(all(ScalarKernels.FULL_SCALE_16))
                .add(all(ROUNDER))
                .reinterpretAsInts()
                .max(0)
                .sub(Float.floatToRawIntBits(ROUNDER));
    }

    /** One round of the noise's hash. */
    static IntVector stir(IntVector x, int multiplier) {
        return x.lanewise(VectorOperators.XOR, x.lanewise(VectorOperators.LSHR, 15))
                .mul(multiplier);
    }
}
