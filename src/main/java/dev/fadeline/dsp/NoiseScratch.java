package dev.fadeline.dsp;

/** Room for what {@link Kernels#addNoise} passes from one of its loops to the next. Each thread needs its own. */
public final class NoiseScratch {
    static final int SAMPLES = 512;

    final int[] radiusBits = new int[Kernels.ORIGIN + SAMPLES];
    final int[] angleBits = new int[Kernels.ORIGIN + SAMPLES];
    final float[] radii = new float[Kernels.ORIGIN + SAMPLES];
}
