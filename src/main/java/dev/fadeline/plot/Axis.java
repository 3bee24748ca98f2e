package dev.fadeline.plot;

import dev.fadeline.base.Text;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A chart's axis, from {@code min} to {@code max}. */
public record Axis(String label, double min, double max, boolean logarithmic) {
    public Axis {
        max = max > min ? max : min + 1;
    }

    public static Axis linear(String label, double min, double max) {
        return new Axis(label, min, max, false);
    }

    public static Axis log(String label, double min, double max) {
        return new Axis(label, min, max, true);
    }

    /** Where a value lies: 0 at {@code min} and 1 at {@code max}. */
    double share(double value) {
        return logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
    }

    /** Round values to mark. */
    public double[] ticks() {
        if (logarithmic) {
            return IntStream.rangeClosed(
                            (int) Math.ceil(Math.log10(min) - 1e-9), (int) Math.floor(Math.log10(max) + 1e-9))
                    .mapToDouble(power -> Math.pow(10, power))
                    .toArray();
        }
        double step = roundStep((max - min) / 8);
        return LongStream.rangeClosed((long) Math.ceil(min / step - 1e-9), (long) Math.floor(max / step + 1e-9))
                .mapToDouble(k -> (double) k * step)
                .toArray();
    }

    /** The least of 1, 2 or 5 times a power of ten that reaches {@code least}. */
    public static double roundStep(double least) {
        double decade = Math.pow(10, Math.floor(Math.log10(least)));
        return DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * decade)
                .filter(step -> step >= least * (1 - 1e-9))
                .findFirst()
                .orElse(least);
    }

    String show(double tick) {
        return logarithmic && tick < 0.005 ? "1e" + Math.round(Math.log10(tick)) : Text.number(tick, 6);
    }
}
