package dev.fadeline.cli;

import dev.fadeline.base.BadInputException;
import dev.fadeline.base.Text;
import dev.fadeline.config.ChannelSetup;
import dev.fadeline.config.IqSettings;
import dev.fadeline.config.Setting;
import dev.fadeline.config.Settings;
import dev.fadeline.dsp.Kernels;
import dev.fadeline.emulator.ChannelPlan;
import dev.fadeline.emulator.Counters;
import dev.fadeline.emulator.FileFader;
import dev.fadeline.emulator.PowerMeter;
import dev.fadeline.iq.IqInput;
import dev.fadeline.iq.IqOutput;
import dev.fadeline.iq.IqSink;
import dev.fadeline.iq.IqSource;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        description = "Fade a file or a pipe: as many samples out as in.",
        footer = {"", "Example:", "  fadeline apply in.cf32 out.cf32 --bandwidth 10 --model EVA70 --snr 20"})
final class ApplyCommand extends Job {
    @Parameters(index = "0", paramLabel = "IN", description = "samples to fade; - for standard input")
    Path in = Path.of("-");

    @Parameters(index = "1", paramLabel = "OUT", description = "where they go; - for standard output")
    Path out = Path.of("-");

    @Option(
            names = "--report",
            paramLabel = "FILE",
            order = 900,
            description = "write the settings and counters as JSON")
    @Nullable
    Path reportFile;

    @Override
    Set<Setting> settings() {
        return union(Setting.channel(), Set.of(Setting.FORMAT, Setting.OUT_FORMAT));
    }

    @Override
    int run(Settings given) {
        IqInput input = IqSettings.input(given, in, given.antennas().inputs());
        ChannelSetup channel = ChannelSetup.of(given.with(Setting.RATE, given.rate()), console()::note);
        ChannelPlan plan = channel.plan();
        IqOutput output =
                IqSettings.output(channel.settings(), out, plan.antennas().outputs());
        checkFiles(
                Stream.concat(input.files().stream(), channel.files().stream()).toList(), output.files(), reportFile);
        warnOfScalarKernels();
        long total = input.samples().orElse(0);
        if (plan.noise().needsMeasuring() && total > 0) {
            plan = plan.withInputPowers(PowerMeter.measure(input, new Progress(console(), "measuring", total)));
        }
        FileFader.Result result;
        long saturated;
        try (IqSource source = input.open();
                IqSink sink = output.open()) {
            result = FileFader.fade(plan, source, sink, new Progress(console(), "fading", total));
            if (result.samples() == 0) {
                throw new BadInputException(input.name() + " is empty: it holds no samples");
            }
            sink.finish();
            saturated = sink.saturated();
        }
        if (saturated > 0) {
            console()
                    .note(saturated + " output samples saturated in " + output.format()
                            + "; lower the level with --path-loss, or use --out-format cf32");
        }
        if (plan.noise().needsMeasuring() && result.inputPowersDb().isEmpty()) {
            console().note("no noise was added, because the input was silent; give --input-power");
        }
        Settings resolved = channel.settingsWith(result.inputPowersDb());
        console()
                .say(channel.describe() + ": " + result.samples() + " samples at " + Text.si(plan.rate(), "sps")
                        + (result.inputPowersDb().isEmpty()
                                ? ""
                                : ", input power " + resolved.text(Setting.INPUT_POWER) + " dBFS"));
        save(
                reportFile,
                () -> finish(report("apply", resolved)
                        .put("input", in.toString())
                        .put("output", out.toString())
                        .counters(Counters.of(result.samples(), saturated), 0)
                        .put("filter_delay_samples", result.filterDelay())
                        .put("kernel", Kernels.best().name())));
        return Main.DONE;
    }
}
