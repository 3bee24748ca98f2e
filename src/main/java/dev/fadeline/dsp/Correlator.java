package dev.fadeline.dsp;

import org.jtransforms.fft.DoubleFFT_1D;

/** Slides a pattern along a signal, by FFT. */
public final class Correlator {
    private final int size;
    private final DoubleFFT_1D fft;
    private double[] pattern = new double[0];
    private int length;

    /** Hears the squared magnitude of the match at each place. */
    public interface Listener {
        void match(int place, double power);
    }

    /** {@code size} is a power of two, several times the pattern's length. */
    public Correlator(int size) {
        this.size = size;
        fft = new DoubleFFT_1D(size);
    }

    /** The pattern is on the block's first channel. */
    public void setPattern(SampleBlock block, int from, int count) {
        pattern = spectrum(block, 0, from, count);
        length = count;
    }

    /** Tries {@code places} places, counted from {@code from}. */
    public void slide(SampleBlock signal, int channel, int from, int places, Listener listener) {
        for (int done = 0; done < places; done += size - length) {
            double[] product = spectrum(signal, channel, from + done, Math.min(size, signal.capacity() - from - done));
            for (int k = 0; k < product.length; k += 2) {
                double re = product[k];
                product[k] = re * pattern[k] + product[k + 1] * pattern[k + 1];
                product[k + 1] = product[k + 1] * pattern[k] - re * pattern[k + 1];
            }
            fft.complexInverse(product, false);
            for (int n = 0; n < Math.min(size - length, places - done); n++) {
                listener.match(done + n, product[2 * n] * product[2 * n] + product[2 * n + 1] * product[2 * n + 1]);
            }
        }
    }

    private double[] spectrum(SampleBlock block, int channel, int from, int count) {
        double[] values = new double[2 * size];
        for (int n = 0; n < count; n++) {
            values[2 * n] = block.i(channel)[from + n];
            values[2 * n + 1] = block.q(channel)[from + n];
        }
        fft.complexForward(values);
        return values;
    }
}
