package dev.fadeline.dsp;

/**
 * Numbers that both noise kernels share. Noise is Box-Muller on a keyed hash of the sample's number: the radius takes
 * 31 random bits, so the power reaches 13.5 dB above its mean, which true noise passes once in 4e9 samples.
 */
final class NoiseConstants {
    static final int STRIDE = 0x9e3779b9;
    static final int MIX_A = 0x85ebca6b;
    static final int MIX_B = 0xc2b2ae35;
    static final int MIX_C = 0x27d4eb2f;
    static final int ROOT_HALF_BITS = 0x3f3504f3;
    static final float MINUS_LN_2 = -0.6931472f;
    static final float ANGLE_PER_COUNT = (float) (Math.PI / 0x1p32);

    // Chebyshev fits, good to 2e-5: -ln(1 + f) / f for 1 + f within a factor of root two of 1;
    // sin(x) / x and cos(x) in x squared, for x within a quarter turn of 0.
    static final float LOG_0 = -1.0000037f;
    static final float LOG_1 = 0.4998948f;
    static final float LOG_2 = -0.33265907f;
    static final float LOG_3 = 0.25433356f;
    static final float LOG_4 = -0.21965708f;
    static final float LOG_5 = 0.14021623f;
    static final float SIN_0 = 0.9999992f;
    static final float SIN_1 = -0.16665678f;
    static final float SIN_2 = 0.008313191f;
    static final float SIN_3 = -0.00018522539f;
    static final float COS_0 = 0.9999932f;
    static final float COS_1 = -0.49991176f;
    static final float COS_2 = 0.041487016f;
    static final float COS_3 = -0.0012710112f;

    private NoiseConstants() {}
}
