package dev.fadeline.fading;

import dev.fadeline.dsp.Turns;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The inverse DFT of a block whose only non-zero bins lie near 0 Hz. Only those bins are transformed: each short
 * transform gives every so-manyth point. JTransforms would hand one of the full length to a thread pool, and allocate.
 */
final class BandTransform {
    private final int size;
    private final DoubleFFT_1D fft;
    private final double[] advance;
    private final double[] bins;
    private final double[] points;

    /** For bins from {@code -last} to {@code last}. */
    BandTransform(int last) {
        size = 4 * Integer.highestOneBit(last);
        fft = new DoubleFFT_1D(size);
        advance = new double[2 * size];
        bins = new double[2 * size];
        points = new double[2 * size];
        for (int k = -last; k <= last; k++) {
            advance[2 * (k & (size - 1))] = Turns.cos((double) k / BlockMethod.POINTS);
            advance[2 * (k & (size - 1)) + 1] = Turns.sin((double) k / BlockMethod.POINTS);
        }
    }

    /** Every bin must be set anew before each transform. */
    void set(int bin, double re, double im) {
        bins[2 * (bin & (size - 1))] = re;
        bins[2 * (bin & (size - 1)) + 1] = im;
    }

    /** Fills {@code block} with (re, im) pairs. */
    void transform(double[] block) {
        int passes = BlockMethod.POINTS / size;
        for (int pass = 0; pass < passes; pass++) {
            System.arraycopy(bins, 0, points, 0, points.length);
            fft.complexInverse(points, false);
            for (int n = 0; n < 2 * size; n += 2) {
                block[n * passes + 2 * pass] = points[n];
                block[n * passes + 2 * pass + 1] = points[n + 1];
                double re = bins[n];
                bins[n] = re * advance[n] - bins[n + 1] * advance[n + 1];
                bins[n + 1] = re * advance[n + 1] + bins[n + 1] * advance[n];
            }
        }
    }
}
