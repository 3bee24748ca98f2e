package dev.fadeline.dsp;

/**
 * The filters of a polyphase interpolator by 3 or 5, as {@link Kernels#oversample} takes them. The filter of the last phase
 * is the mirror image of the first's, and so on inwards.
 */
public final class Oversampler {
    final int phases;
    final int taps;

    /**
     * Rows of {@link #lookahead} values, from the outermost tap inwards. For 3 phases, the first filter's taps and their mirror
     * taps. For 5, half the sum and half the difference of those, for each of the two filters: all four phases then share the
     * sum and the difference of the two samples.
     */
    final float[] table;

    /**
     * From the filters for the first one or two phases. Their length is even, and they are centred between two samples.
     * With none, it stands for no oversampling.
     */
    public Oversampler(float[]... filters) {
        phases = 2 * filters.length + 1;
        taps = filters.length == 0 ? 0 : filters[0].length;
        table = new float[filters.length * taps];
        for (int pair = 0; pair < filters.length; pair++) {
            for (int t = 0; t < taps / 2; t++) {
                float tap = filters[pair][t];
                float mirror = filters[pair][taps - 1 - t];
                table[pair * taps + t] = phases == 3 ? tap : (tap + mirror) / 2;
                table[pair * taps + taps / 2 + t] = phases == 3 ? mirror : (tap - mirror) / 2;
            }
        }
    }

    /** By how much it raises the rate. */
    public int phases() {
        return phases;
    }

    /** How many samples it reads ahead. */
    public int lookahead() {
        return taps / 2;
    }
}
