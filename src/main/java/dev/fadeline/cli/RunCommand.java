package dev.fadeline.cli;

import dev.fadeline.config.Report;
import dev.fadeline.config.RunSetup;
import dev.fadeline.config.Setting;
import dev.fadeline.config.Settings;
import dev.fadeline.emulator.Session;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "run",
        description = "Receive, fade and transmit, in real time.",
        footer = {
            "",
            "Examples:",
            "  fadeline run --model EVA70 --bandwidth 10 --duration 5",
            "  fadeline run --device uhd --hardware b210 --bandwidth 10 --rx-freq 2.68GHz --tx-freq 2.63GHz --model EVA70"
        })
final class RunCommand extends Job {
    @Option(
            names = "--report",
            paramLabel = "FILE",
            order = 900,
            description = "write the settings and counters as JSON")
    @Nullable
    Path reportFile;

    @Override
    Set<Setting> settings() {
        return union(Setting.channel(), EnumSet.range(Setting.DEVICE, Setting.OUT_FORMAT));
    }

    @Override
    int run(Settings settings) {
        RunSetup setup = RunSetup.of(settings, console()::note);
        checkFiles(setup.inputs(), setup.outputs(), reportFile);
        warnOfScalarKernels();
        Session session = new Session(setup.plan(), interrupts().orderly(), console()::note);
        StatusLine status = new StatusLine(console(), setup, session);
        try (status) {
            session.run();
        } catch (RuntimeException e) {
            save(reportFile, () -> finish(report(setup, session).put("error", String.valueOf(e.getMessage()))));
            throw e;
        }
        console().say(status.summary());
        save(reportFile, () -> finish(report(setup, session)));
        return session.lostSamples() ? Main.MISSED : Main.DONE;
    }

    private Report report(RunSetup setup, Session session) {
        Report report = report("run", setup.channel().settingsWith(session.inputPowersDb()))
                .counters(session.counters(), session.latency())
                .putAll(session.outcome());
        setup.radio()
                .calibration()
                .ifPresent(calibration -> report.put("converter_delay_samples", calibration.delaySamples())
                        .put(
                                "relay_gain_db",
                                calibration.relayGainDb(setup.radio().settings())));
        return report.put("interrupted", interrupts().getAsBoolean());
    }
}
