package dev.fadeline.radio.sim;

import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.SampleBlock;

/** Rounds samples to 16 bits, as a converter does. */
final class Converter {
    private final Kernels kernels = Kernels.best();
    private final int[] words = new int[2048];

    void convert(SampleBlock in, int from, SampleBlock out, int count) {
        for (int c = 0; c < in.channels(); c++) {
            for (int done = 0; done < count; done += words.length) {
                int n = Math.min(words.length, count - done);
                kernels.pack16(in.i(c), in.q(c), from + done, words, n);
                kernels.unpack16(words, out.i(c), out.q(c), done, n);
            }
        }
    }
}
