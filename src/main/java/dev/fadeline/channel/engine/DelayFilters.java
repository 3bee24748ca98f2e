package dev.fadeline.channel.engine;

import dev.fadeline.dsp.Interpolator;
import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.Oversampler;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The filters behind fractional delays. A polyphase interpolator oversamples each input by 3 or 5, a branch for each phase. A
 * path then needs only four neighbouring points, whatever the passband, and its delay can glide.
 */
final class DelayFilters {
    /** Whole delays, which need no filter. */
    static final DelayFilters NONE = new DelayFilters(new Oversampler(), new float[0][]);

    /** The oversampler's greatest error, -68 dB. The four-point stage adds about -67 dB. */
    private static final double ERROR = 4e-4;

    /** Four points are exact enough while the signal fills at most this share of the oversampled rate. */
    private static final double FOUR_POINT_SHARE = 0.2;

    /** Narrower passbands are designed as this one: they would save little, and distort what lies outside them. */
    private static final double NARROWEST = 0.5;

    private static final int STEPS = 128;
    private static final Map<Double, DelayFilters> DESIGNS = new ConcurrentHashMap<>();

    final Oversampler oversampler;

    private final float[][] fourPoint;

    private DelayFilters(Oversampler oversampler, float[][] fourPoint) {
        this.oversampler = oversampler;
        this.fourPoint = fourPoint;
    }

    static DelayFilters forPassband(double passband) {
        return DESIGNS.computeIfAbsent(Math.max(passband, NARROWEST), DelayFilters::design);
    }

    private static DelayFilters design(double share) {
        int phases = share / 3 <= FOUR_POINT_SHARE + 1e-3 ? 3 : 5;
        int pairs = phases / 2;
        Interpolator wide = Interpolator.shortest(share, (double) pairs / phases, ERROR);
        float[][] oversampler = new float[pairs][];
        Arrays.setAll(oversampler, k -> wide.weights((k + 1.0) / phases));
        Interpolator narrow = new Interpolator(Kernels.PATH_POINTS, share / phases);
        float[][] fourPoint = new float[STEPS + 2][];
        Arrays.setAll(fourPoint, step -> narrow.weights((double) step / STEPS));
        return new DelayFilters(new Oversampler(oversampler), fourPoint);
    }

    int phases() {
        return oversampler.phases();
    }

    /** How many samples the oversampler reads ahead. */
    int lookahead() {
        return oversampler.lookahead();
    }

    /** The weight of one of four points, for the value {@code fraction} of the way from the second to the third. */
    float weight(int point, double fraction) {
        int step = (int) (fraction * STEPS);
        float between = (float) (fraction * STEPS - step);
        return fourPoint[step][point] + between * (fourPoint[step + 1][point] - fourPoint[step][point]);
    }
}
