package dev.fadeline.lab;

import dev.fadeline.channel.Antennas;
import dev.fadeline.channel.Motion;
import dev.fadeline.channel.Sampling;
import dev.fadeline.dsp.Decibels;
import dev.fadeline.plot.Axis;
import dev.fadeline.plot.Chart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** What joins the links to each other and to time: spatial correlation, fixed matrices, smoothness and a train's Doppler. */
final class LinkChecks {
    private static final double PER_CYCLE = 4.3;

    private LinkChecks() {}

    static void spatial(Subject subject) {
        Antennas antennas = subject.theory().antennas();
        Sampling sampling = subject.at(subject.doppler() > 0 ? PER_CYCLE * subject.doppler() : 1000);
        int count = subject.scattered() > 0 ? (int) (PER_CYCLE * subject.cycles()) : 4000;
        List<Trace> rests = new ArrayList<>();
        double directError = 0;
        for (int input = 0; input < antennas.inputs(); input++) {
            List<Trace> outputs = Stimulus.carrier(subject.actual(), sampling, input, count);
            for (int r = 0; r < antennas.outputs(); r++) {
                Trace direct = subject.direct(sampling, input, r, count);
                Trace rest = outputs.get(r).minus(direct);
                rests.add(rest);
                // Scattering hides a wrong direct part, except in its projection on the right one.
                double error = subject.scattered() > 0
                        ? Math.pow(rest.correlation(direct, 0).abs(), 2) / Math.max(1e-30, direct.meanPower())
                        : rest.meanPower();
                directError = Math.max(directError, error / subject.gain());
            }
        }
        double sigma = subject.scattered() > 0 ? Uncertainty.ofPower(subject.cycles()) : 0;
        if (subject.scattered() < 0.999999) {
            // A tone at the edge of the classical spectrum sees the most scattering: about one part in root(cycles).
            double blur = Uncertainty.SIGMAS
                    * Uncertainty.SIGMAS
                    * subject.scattered()
                    * (onTheEdge(subject) ? 1 / Math.sqrt(subject.cycles()) : sigma * sigma);
            subject.checks()
                    .add(Check.atMost(
                            "direct parts' gain, phase and Doppler",
                            Decibels.of(directError),
                            Decibels.of(1e-6 + blur),
                            "dB error"));
        }
        if (subject.scattered() > 0 && antennas.links() > 1) {
            correlation(subject, rests, sigma);
        }
    }

    private static boolean onTheEdge(Subject subject) {
        return subject.profile().taps().stream()
                .anyMatch(tap -> tap.directShare() > 0 && Math.abs(tap.directCosine()) > 0.95);
    }

    private static void correlation(Subject subject, List<Trace> links, double sigma) {
        List<Double> measured = new ArrayList<>();
        List<Double> expected = new ArrayList<>();
        double worst = 0;
        double worstPower = 0;
        double[] powers = links.stream().mapToDouble(Trace::meanPower).toArray();
        for (int a = 0; a < links.size(); a++) {
            worstPower =
                    Math.max(worstPower, Math.abs(Decibels.of(powers[a] / (subject.gain() * subject.scattered()))));
            for (int b = a + 1; b < links.size(); b++) {
                Complex found = links.get(a).correlation(links.get(b), 0).divide(Math.sqrt(powers[a] * powers[b]));
                Complex wanted = subject.theory().scattering().correlation().between(a, b);
                worst = Math.max(worst, found.subtract(wanted).abs());
                measured.add(found.getReal());
                expected.add(wanted.getReal());
            }
        }
        subject.checks()
                .add(Check.atMost(
                        "every link's mean power", worstPower, 0.01 + Uncertainty.decibels(sigma), "dB error"));
        subject.checks()
                .add(Check.atMost(
                        "spatial correlation, " + measured.size() + " pairs of links",
                        worst,
                        Uncertainty.SIGMAS * sigma,
                        "max error"));
        subject.charts()
                .add(new Chart(
                                "Spatial correlation",
                                Axis.linear("model", -0.4, 1.05),
                                Axis.linear("measured", -0.4, 1.05))
                        .dots(
                                "each pair of links",
                                expected.stream().mapToDouble(x -> x).toArray(),
                                measured.stream().mapToDouble(x -> x).toArray())
                        .theory(Chart.grid(-0.4, 1.05, 2), x -> x));
    }

    /** At the user's rate, no gain may change between samples by more than its Doppler allows. */
    static void smoothness(Subject subject) {
        double rate = subject.plan().rate();
        int count = (int) Math.max(1000, Math.min(3e6, subject.doppler() > 0 ? 20 * rate / subject.doppler() : 1e5));
        Trace trace =
                Stimulus.carrier(subject.actual(), subject.at(rate), 0, count).get(0);
        double largest = 0;
        for (int n = 1; n < count; n++) {
            largest =
                    Math.max(largest, Math.hypot(trace.re()[n] - trace.re()[n - 1], trace.im()[n] - trace.im()[n - 1]));
        }
        double direct = subject.profile().taps().stream()
                .mapToDouble(tap -> Math.sqrt(tap.power() * tap.directShare()))
                .sum();
        double allowed =
                2 * Math.PI * subject.doppler() / rate * (direct + Uncertainty.SIGMAS * Math.sqrt(subject.scattered()))
                        + 1e-5;
        subject.checks()
                .add(Check.atMost(
                        "largest step between samples",
                        2 * Decibels.of(largest / Math.sqrt(subject.gain())),
                        2 * Decibels.of(allowed),
                        "dB"));
    }

    /** The shift from one sample's phase to the next, against the spec's formula, over a whole period. */
    static void train(Subject subject, Motion.Train train) {
        Sampling sampling = subject.at(Math.max(8 * subject.doppler(), 1000));
        int count = (int) (train.period() * sampling.rate());
        Trace trace = Stimulus.carrier(subject.actual(), sampling, 0, count + 1).get(0);
        double[] times = IntStream.range(0, count)
                .mapToDouble(n -> subject.start() + (n + 0.5) / sampling.rate())
                .toArray();
        double[] shifts = IntStream.range(0, count)
                .mapToDouble(n -> new Complex(trace.re()[n + 1], trace.im()[n + 1])
                                .divide(new Complex(trace.re()[n], trace.im()[n]))
                                .getArgument()
                        * sampling.rate()
                        / (2 * Math.PI))
                .toArray();
        DoubleUnaryOperator formula = seconds -> subject.doppler() * train.cosine(seconds);
        double worst = IntStream.range(0, count)
                .mapToDouble(n -> Math.abs(shifts[n] - formula.applyAsDouble(times[n])))
                .max()
                .orElseThrow();
        subject.checks().add(Check.atMost("train's Doppler, over a period", worst, 3, "Hz error"));
        int[] shown =
                IntStream.range(0, 900).map(k -> (int) ((long) k * count / 900)).toArray();
        double[] xs = Arrays.stream(shown).mapToDouble(n -> times[n]).toArray();
        subject.charts()
                .add(new Chart(
                                "Doppler shift",
                                Axis.linear("time, s", times[0], times[count - 1]),
                                Axis.linear("Hz", -1.15 * subject.doppler(), 1.15 * subject.doppler()))
                        .line(
                                "measured",
                                xs,
                                Arrays.stream(shown).mapToDouble(n -> shifts[n]).toArray())
                        .theory(xs, formula));
    }
}
