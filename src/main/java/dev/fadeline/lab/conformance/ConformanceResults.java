package dev.fadeline.lab.conformance;

import dev.fadeline.base.Json;
import dev.fadeline.base.Text;
import dev.fadeline.base.Version;
import dev.fadeline.lab.Estimate;
import dev.fadeline.lab.trial.runner.JunitReport;
import dev.fadeline.lab.trial.runner.StudyResults;
import dev.fadeline.lab.trial.runner.TrialPoint;
import dev.fadeline.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finished tests. */
record ConformanceResults(ConformanceOptions options, List<TestOutcome> outcomes) implements StudyResults {
    static final String TITLE = "TS 36.101 demodulation tests";

    @Override
    public boolean passed() {
        return outcomes.stream().allMatch(TestOutcome::passed);
    }

    String verdict() {
        return passed() ? "PASS" : "FAIL";
    }

    List<List<String>> summary() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row(
                List.of("test", "channel", "propagation", "SNR, dB", "result, %", "95 % interval", "limit"),
                List.of("SNR at the limit, dB", "margin, dB"),
                "verdict"));
        for (TestOutcome outcome : outcomes) {
            Requirement test = outcome.plan.test;
            rows.add(row(
                    List.of(
                            test.id(),
                            test.describeChannel(),
                            test.describePropagation(),
                            Text.number(outcome.plan.snrDb),
                            outcome.estimate()
                                    .map(found -> outcome.show(found.mean()))
                                    .orElse(""),
                            outcome.estimate().map(outcome::showInterval).orElse(""),
                            test.describeLimit() + (test.isThroughput() ? "" : " missed")),
                    List.of(
                            outcome.sweep().map(Sweep::describe).orElse(""),
                            Double.isFinite(margin(outcome)) ? Text.format("%.1f", margin(outcome)) : ""),
                    (outcome.passed() ? "pass" : outcome.verdict().toUpperCase(Locale.ROOT))
                            + (outcome.straddles() ? " (the interval straddles the limit)" : "")));
        }
        return rows;
    }

    private List<String> row(List<String> always, List<String> swept, String verdict) {
        return Stream.of(always, options.sweep() ? swept : List.<String>of(), List.of(verdict))
                .flatMap(List::stream)
                .toList();
    }

    /** How far below the specification's SNR the target is reached. */
    private static double margin(TestOutcome outcome) {
        return outcome.plan.test.snrDb()
                - outcome.sweep().map(Sweep::snrAtTarget).orElse(Double.NaN);
    }

    /** What a reader must know to weigh the verdict. */
    List<String> remarks() {
        List<String> remarks = new ArrayList<>(offsetRemark().stream().toList());
        if (outcomes.stream().anyMatch(outcome -> outcome.plan.toleranceDb > 0)) {
            remarks.add("The SNRs include the test tolerances of TS 36.521-1, where those are known.");
        }
        outcomes.forEach(outcome -> outcome.plain()
                .ifPresent(
                        plain -> remarks.add(outcome.plan.test.id() + " is with MMSE-IRC. Without it the throughput is "
                                + outcome.show(plain.mean()) + " % (" + outcome.showInterval(plain) + ").")));
        return remarks;
    }

    private Optional<String> offsetRemark() {
        return options.snrOffsetDb() == 0
                ? Optional.empty()
                : Optional.of("Each SNR is " + Text.number(Math.abs(options.snrOffsetDb())) + " dB "
                        + (options.snrOffsetDb() > 0 ? "above" : "below")
                        + " the specification's, so these are not its requirements.");
    }

    /** Each once, after the tests that it is about. */
    List<String> warnings() {
        return outcomes.stream()
                .flatMap(outcome -> outcome.warnings().stream())
                .distinct()
                .map(warning -> outcomes.stream()
                        .filter(outcome -> outcome.warnings().contains(warning))
                        .map(outcome -> outcome.plan.test.id())
                        .collect(Collectors.joining(", ", "", ": " + warning)))
                .toList();
    }

    @Override
    public String text() {
        Stream<String> troubles = outcomes.stream()
                .filter(outcome -> !outcome.verdict().matches("pass|fail"))
                .map(outcome -> outcome.plan.test.id() + ": " + outcome.reason());
        return Text.table(summary()) + "\n"
                + Stream.of(remarks().stream(), troubles, warnings().stream().map(warning -> "warning: " + warning))
                        .flatMap(lines -> lines)
                        .map(line -> line.replaceAll("\\p{Cc}", "?") + "\n")
                        .collect(Collectors.joining())
                + verdict() + "\n";
    }

    @Override
    public List<List<String>> csv() {
        DoubleFunction<String> number = value -> Double.isFinite(value) ? Text.number(value) : "";
        List<List<String>> rows = new ArrayList<>(List.of(List.of(
                "id",
                "channel",
                "propagation",
                "snr_db",
                "metric",
                "percent",
                "low",
                "high",
                "limit_percent",
                "verdict",
                "straddles_limit",
                "snr_at_target_db",
                "reason",
                "warnings")));
        for (TestOutcome outcome : outcomes) {
            Requirement test = outcome.plan.test;
            Estimate found = outcome.estimate().orElse(new Estimate(0, Double.NaN, Double.NaN, Double.NaN));
            rows.add(List.of(
                    test.id(),
                    test.describeChannel(),
                    test.describePropagation(),
                    number.apply(outcome.plan.snrDb),
                    test.describeMetric(),
                    number.apply(found.mean()),
                    number.apply(found.low()),
                    number.apply(found.high()),
                    number.apply(test.target()),
                    outcome.verdict(),
                    String.valueOf(outcome.straddles()),
                    number.apply(outcome.sweep().map(Sweep::snrAtTarget).orElse(Double.NaN)),
                    reason(outcome),
                    String.join(" | ", outcome.warnings())));
        }
        return rows;
    }

    @Override
    public Map<String, Object> json() {
        return Json.object(
                "format_version",
                1,
                "version",
                Version.NUMBER,
                "command",
                "conformance",
                "passed",
                passed(),
                "receiver",
                options.describeReceiver(),
                "route",
                options.describeRoute(),
                "harq",
                Text.label(options.harq()),
                "seed",
                options.settings().whole(Setting.SEED),
                "snr_offset_db",
                options.snrOffsetDb(),
                "warnings",
                warnings(),
                "tests",
                outcomes.stream().map(ConformanceResults::describe).toList());
    }

    private static Map<String, Object> figure(Requirement test, Optional<Estimate> estimate) {
        return Json.object(
                test.isThroughput() ? "throughput_percent" : "miss_rate_percent",
                estimate.map(Estimate::mean).orElse(Double.NaN),
                "interval",
                estimate.<Object>map(found -> List.of(found.low(), found.high()))
                        .orElse(Double.NaN));
    }

    private static Map<String, Object> describe(TestOutcome outcome) {
        TestPlan plan = outcome.plan;
        Map<String, Object> json = Json.object("id", plan.test.id(), "snr_db", plan.snrDb);
        json.putAll(figure(plan.test, outcome.estimate()));
        json.putAll(Json.object(
                "verdict",
                outcome.verdict(),
                "straddles_limit",
                outcome.straddles(),
                "reason",
                outcome.reason(),
                "limit_percent",
                plan.test.target(),
                "spec_snr_db",
                plan.test.snrDb(),
                "tolerance_db",
                plan.toleranceDb,
                "signal",
                plan.signal.toString(),
                "settings",
                plan.settings.toMap(),
                "runs",
                outcome.runs(),
                "seconds",
                outcome.runs() * plan.seconds(),
                "independent_fades",
                plan.isTrain() ? Double.NaN : Math.rint(outcome.runs() * plan.fades()),
                "clipped_samples",
                outcome.points().stream().mapToLong(TrialPoint::clipped).sum(),
                "warnings",
                outcome.warnings()));
        outcome.plain().ifPresent(plain -> json.put("without_irc", figure(plan.test, outcome.plain())));
        outcome.sweep()
                .ifPresent(sweep -> json.putAll(Json.object(
                        "snr_at_target_db",
                        sweep.snrAtTarget(),
                        "snr_uncertainty_db",
                        sweep.uncertaintyDb(),
                        "margin_db",
                        margin(outcome),
                        "sweep",
                        sweep.curve().entrySet().stream()
                                .map(point -> {
                                    Map<String, Object> row = Json.object("snr_db", point.getKey());
                                    row.putAll(figure(plan.test, Optional.of(point.getValue())));
                                    return row;
                                })
                                .toList())));
        return json;
    }

    @Override
    public JunitReport junit() {
        return new JunitReport(
                TITLE,
                outcomes.stream()
                        .map(outcome -> new JunitReport.Case(
                                outcome.plan.test.id(),
                                outcome.verdict(),
                                reason(outcome),
                                offsetAnd(outcome.warnings())))
                        .toList());
    }

    @Override
    public String html() {
        return ConformancePage.html(this);
    }

    /** For the forms that have no room for {@link #remarks}. */
    private String reason(TestOutcome outcome) {
        return outcome.reason() + offsetRemark().map(remark -> ". " + remark).orElse("");
    }

    private List<String> offsetAnd(List<String> warnings) {
        return Stream.concat(offsetRemark().stream(), warnings.stream()).toList();
    }
}
