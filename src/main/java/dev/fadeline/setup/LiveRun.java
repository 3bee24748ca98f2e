package dev.fadeline.setup;

import dev.fadeline.base.BadInputException;
import dev.fadeline.emulator.live.Counters;
import dev.fadeline.emulator.live.Session;
import dev.fadeline.emulator.live.Sessions;
import dev.fadeline.settings.Setting;
import dev.fadeline.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A whole run: one direction, or a downlink and an uplink side by side. */
public final class LiveRun {
    /** Added to a seed of the uplink's with which it would fade exactly as its downlink does. */
    private static final long UPLINK_SEED = 1_000_000;

    /** One direction. Its name is empty unless there are two. */
    public record Link(String name, RunSetup setup, Session session) {}

    private final List<Link> links = new ArrayList<>();
    private final BooleanSupplier interrupted;
    private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
    private volatile boolean stopped;

    /** {@code flags} lays the user's flags over a direction's settings. A {@code steered} run takes live changes. */
    public LiveRun(
            Scenario scenario,
            UnaryOperator<Settings> flags,
            boolean steered,
            BooleanSupplier interrupted,
            Consumer<String> notes) {
        this.interrupted = interrupted;
        Set<Long> downlinkSeeds = new HashSet<>();
        (scenario.links().isEmpty() ? Map.of("", scenario) : scenario.links()).forEach((name, direction) -> {
            Settings settings = flags.apply(direction.settings());
            Timeline timeline = direction.timeline();
            if (settings.isOn(Setting.RECIPROCAL) && steered) {
                throw new BadInputException(
                        "live changes would reach the two directions at different samples, and end their reciprocity; use a timeline");
            }
            long seed = settings.whole(Setting.SEED);
            if (links.isEmpty()) {
                downlinkSeeds.add(seed);
                downlinkSeeds.addAll(timeline.seeds());
            } else if (!settings.isOn(Setting.RECIPROCAL)) {
                settings = settings.withValue(Setting.SEED, apart(seed, downlinkSeeds));
                timeline = timeline.withSeeds(later -> apart(later, downlinkSeeds));
            }
            Consumer<String> own = note -> notes.accept(name.isEmpty() ? note : name + ": " + note);
            RunSetup setup = RunSetup.of(settings, timeline, steered, own);
            links.add(new Link(name, setup, new Session(setup.plan(), this::isStopping, own)));
        });
    }

    private static long apart(long seed, Set<Long> taken) {
        return taken.contains(seed) ? apart(seed + UPLINK_SEED, taken) : seed;
    }

    public List<Link> links() {
        return List.copyOf(links);
    }

    public List<Session> sessions() {
        return links.stream().map(Link::session).toList();
    }

    public List<Path> inputs() {
        return links.stream().flatMap(link -> link.setup.inputs().stream()).toList();
    }

    public List<Path> outputs() {
        return links.stream().flatMap(link -> link.setup.outputs().stream()).toList();
    }

    /** Returns when every direction is over, and throws what any thread of the run threw. */
    public void run() {
        Sessions.run(sessions(), this::stop);
        RuntimeException thrown = failure.get();
        if (thrown != null) {
            throw thrown;
        }
    }

    public void stop() {
        stopped = true;
    }

    /** Stops the run for what went wrong on a thread that watches or steers it. */
    public void fail(RuntimeException thrown) {
        failure.compareAndSet(null, thrown);
        stop();
    }

    private boolean isStopping() {
        return stopped || interrupted.getAsBoolean();
    }

    public boolean lostSamples() {
        return sessions().stream().anyMatch(Session::lostSamples);
    }

    /** The first direction's report, with the counters of both. {@code heading} starts one from settings. */
    public Report report(Function<Settings, Report> heading) {
        Report report = report(links.get(0), heading);
        if (links.size() > 1) {
            Map<String, Object> both = new LinkedHashMap<>();
            links.forEach(link -> both.put(link.name, report(link, heading).toMap()));
            for (Counters.Name name : Counters.Name.values()) {
                report.put(
                        name.key(),
                        links.stream()
                                .mapToLong(link -> link.session.counters().get(name))
                                .sum());
            }
            report.put("links", both);
        }
        return report.put("interrupted", isStopping());
    }

    private Report report(Link link, Function<Settings, Report> heading) {
        RadioSetup radio = link.setup.radio();
        Session session = link.session;
        Settings settings = link.setup.channel().settingsWith(session.noise(), radio.rate());
        // A run that was stopped by hand is repeated for as long as it lasted.
        long covered = session.counters().get(Counters.Name.SAMPLES)
                + session.counters().get(Counters.Name.DROPPED_SAMPLES);
        settings = covered > 0 && isStopping()
                ? settings.with(Setting.DURATION, (double) covered / radio.rate())
                : settings;
        Report report = heading.apply(settings)
                .counters(session.counters(), session.latency())
                .putAll(link.setup
                        .opening()
                        .ratios(session.noise().inputPowersDb(), settings.number(Setting.START))
                        .toMap())
                .putAll(session.outcome());
        if (session.radio().isPresent()) { // Only an open radio is known to fit its calibration.
            radio.calibration()
                    .ifPresent(calibration -> report.put("converter_delay_samples", calibration.delaySamples()));
            report.putAll(radio.powerReport(session.counters()));
            radio.relayGainDb().ifPresent(gain -> report.put("relay_gain_db", gain));
        }
        return report;
    }
}
