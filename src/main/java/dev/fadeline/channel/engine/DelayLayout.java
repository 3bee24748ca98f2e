package dev.fadeline.channel.engine;

import dev.fadeline.channel.model.Propagation;
import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.Tile;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where each path reads the oversampled input. Paths that lie close together form a group and share one window of it,
 * so the cost follows the number of paths and not their delays.
 */
final class DelayLayout {
    /** The most by which the delays in a group differ, in samples. Each group's window is oversampled on its own. */
    private static final int GROUP_SPAN = 512;

    /** How many new samples a window takes before it must slide. */
    static final int ROOM = 2 * Tile.LONGEST;

    /** Floats in a cache line. Branches, and the new samples in them, start on one. */
    private static final int LINE = 16;

    /** The most past samples that a window holds. */
    static final int LONGEST_PAST = GROUP_SPAN + LINE;

    /** A window reaches back by at most this many samples more than the whole samples of its longest delay. */
    static final int SPARE_PAST = LINE + 2;

    /** A delay this close to a whole number of samples is that number. */
    private static final double WHOLE = 1e-6;

    /** What a {@link Tile} takes, for the paths in order of rising delay. */
    final int[] offsets;

    final float[] weights;
    final int[] order;

    /** The first {@link #groups} of these are in use. */
    final Window[] windows;

    int groups;

    /** Floats from one input's windows to the next's. */
    int inputStride;

    /** A group's stretch of the oversampled input: a branch for each phase, each with the past samples and then the new. */
    static final class Window {
        /** Where its first branch starts, and floats from one branch to the next. */
        int at;

        int branch;

        /** One, if no path of the group needs the oversampler. */
        int branches;

        /** How many past samples it holds. */
        int past;

        /** By how many samples its new samples lag the outputs. */
        int lag;
    }

    private final Propagation channel;
    private final Sampling sampling;
    private final DelayFilters filters;
    private final double[] delays;

    DelayLayout(Propagation channel, Sampling sampling, DelayFilters filters) {
        this.channel = channel;
        this.sampling = sampling;
        this.filters = filters;
        int paths = channel.paths();
        offsets = new int[paths * Kernels.PATH_POINTS];
        weights = new float[offsets.length];
        order = new int[paths];
        int mostGroups = (int) ((channel.longestDelay() * sampling.rate() + 1) / GROUP_SPAN) + 1;
        windows = new Window[Math.min(paths, mostGroups)];
        Arrays.setAll(windows, group -> new Window());
        delays = new double[paths];
        moveTo(0);
    }

    /** The most that {@link #inputStride} can be. */
    int longestStride() {
        return channel.delaysMove() ? windows.length * filters.phases() * branch(LONGEST_PAST) : inputStride;
    }

    private static int branch(int past) {
        return past + ROOM + Kernels.SLACK;
    }

    /** Whether every path stays on a whole sample. */
    static boolean isWhole(Propagation channel, double rate) {
        return !channel.delaysMove()
                && IntStream.range(0, channel.paths())
                        .mapToDouble(p -> snap(channel.delay(p, 0) * rate))
                        .allMatch(d -> d == Math.rint(d));
    }

    private static double snap(double samples) {
        return Math.abs(samples - Math.rint(samples)) < WHOLE ? Math.rint(samples) : samples;
    }

    /** Lays the paths out for their delays at a time. */
    void moveTo(double seconds) {
        for (int p = 0; p < order.length; p++) {
            delays[p] = placed(snap(channel.delay(p, seconds) * sampling.rate()));
            int at = p;
            for (; at > 0 && delays[order[at - 1]] > delays[p]; at--) {
                order[at] = order[at - 1];
            }
            order[at] = p;
        }
        groups = 0;
        inputStride = 0;
        int first = 0;
        while (first < order.length) {
            int end = first + 1;
            while (end < order.length && delays[order[end]] - delays[order[first]] <= GROUP_SPAN) {
                end++;
            }
            layGroup(first, end);
            first = end;
        }
    }

    private double placed(double delay) {
        return switch (sampling.delays()) {
            case NEAREST -> Math.floor(delay + 0.5 + WHOLE);
            case FLOOR -> Math.floor(delay);
            case CEIL -> Math.ceil(delay);
            case SINC, SPLIT -> delay;
        };
    }

    private void layGroup(int first, int end) {
        Window window = windows[groups++];
        window.lag = (int) delays[order[first]];
        window.past = ((int) Math.ceil(delays[order[end - 1]]) + 1 - window.lag + LINE - 1) & -LINE;
        window.at = Kernels.ORIGIN + inputStride;
        window.branch = branch(window.past);
        window.branches = 1;
        for (int k = first; k < end; k++) {
            double place = window.lag + window.past - delays[order[k]];
            if (place != Math.rint(place) && sampling.delays() == DelayMethod.SINC) {
                interpolate(window, k * Kernels.PATH_POINTS, place * filters.phases());
                window.branches = filters.phases();
            } else {
                split(window, k * Kernels.PATH_POINTS, place);
            }
            normalise(window, k * Kernels.PATH_POINTS);
        }
        inputStride += window.branches * window.branch;
    }

    private void interpolate(Window window, int at, double finePlace) {
        int fine = (int) finePlace;
        for (int k = 0; k < Kernels.PATH_POINTS; k++) {
            int point = fine - 1 + k;
            offsets[at + k] = window.at + point % filters.phases() * window.branch + point / filters.phases();
            weights[at + k] = filters.weight(k, finePlace - fine);
        }
    }

    private void split(Window window, int at, double place) {
        int earlier = (int) place;
        double later = place - earlier;
        // The two halves add coherently over the passband; this scale keeps the path's power there.
        double x = Math.PI * sampling.passband();
        double power = 1 + 2 * Math.sqrt(later * (1 - later)) * Math.sin(x) / x;
        Arrays.fill(offsets, at, at + Kernels.PATH_POINTS, window.at + earlier);
        Arrays.fill(weights, at, at + Kernels.PATH_POINTS, 0);
        weights[at] = (float) Math.sqrt((1 - later) / power);
        weights[at + 1] = (float) Math.sqrt(later / power);
        offsets[at + 1] += later > 0 ? 1 : 0;
    }

    /** Puts the strongest point first, and the others' weights in its terms. Its own then goes into the path's gain. */
    private void normalise(Window window, int at) {
        int strongest = at;
        for (int k = at + 1; k < at + Kernels.PATH_POINTS; k++) {
            strongest = weights[k] > weights[strongest] ? k : strongest;
        }
        float weight = weights[strongest];
        int offset = offsets[strongest];
        weights[strongest] = weights[at];
        offsets[strongest] = offsets[at];
        weights[at] = weight;
        offsets[at] = offset;
        for (int k = at + 1; k < at + Kernels.PATH_POINTS; k++) {
            weights[k] /= weight;
            offsets[k] = weights[k] == 0
                    ? window.at
                    : offsets[k]; // A load that counts for nothing is cheapest within a cache line.
        }
    }
}
