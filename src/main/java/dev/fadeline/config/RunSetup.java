package dev.fadeline.config;

import dev.fadeline.base.BadInputException;
import dev.fadeline.emulator.ChannelPlan;
import dev.fadeline.emulator.PowerMeter;
import dev.fadeline.emulator.SessionPlan;
import dev.fadeline.iq.IqInput;
import dev.fadeline.iq.IqOutput;
import dev.fadeline.iq.IqSource;
import dev.fadeline.iq.LoopedSource;
import dev.fadeline.iq.Resampler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A live run, resolved from settings. */
public record RunSetup(
        ChannelSetup channel, RadioSetup radio, SessionPlan plan, List<Path> inputs, List<Path> outputs) {
    public static RunSetup of(Settings given, Consumer<String> notes) {
        RadioSetup.Use use = use(given);
        Optional<IqInput> input = given.has(Setting.INPUT)
                ? Optional.of(IqSettings.input(
                        given, given.path(Setting.INPUT), given.antennas().inputs()))
                : Optional.empty();
        Settings settings =
                input.isPresent() || given.has(Setting.RATE) ? given : given.withDefault(Setting.BANDWIDTH, 10);
        RadioSetup radio = RadioSetup.of(settings.with(Setting.RATE, settings.rate()), use, notes);
        ChannelSetup channel = ChannelSetup.of(radio.settings(), notes);
        ChannelPlan plan = channel.plan(radio.rate());
        if (input.isPresent()
                && input.get().samples().isPresent()
                && plan.noise().needsMeasuring()) {
            plan = plan.withInputPowers(PowerMeter.measure(input.get(), done -> {}));
        }
        Setting kept = use == RadioSetup.Use.CAPTURE ? Setting.CAPTURE : Setting.RECORD;
        int keptChannels = use == RadioSetup.Use.CAPTURE
                ? plan.antennas().inputs()
                : plan.antennas().outputs();
        Optional<IqOutput> output = given.has(kept)
                ? Optional.of(IqSettings.output(channel.settings(), given.path(kept), keptChannels))
                : Optional.empty();
        List<Path> inputs = new ArrayList<>(channel.files());
        inputs.addAll(radio.files());
        input.ifPresent(found -> inputs.addAll(found.files()));
        SessionPlan session = new SessionPlan(
                plan,
                radio.loop(),
                radio.opener(),
                input.map(found -> replay(found, channel, radio.rate())),
                output,
                use == RadioSetup.Use.CAPTURE,
                !given.has(Setting.THREADS),
                radio.kind().equals("uhd"));
        return new RunSetup(
                channel, radio, session, inputs, output.map(IqOutput::files).orElse(List.of()));
    }

    private static RadioSetup.Use use(Settings settings) {
        if (settings.isOn(Setting.LOOP) && !settings.has(Setting.INPUT)) {
            throw new BadInputException("--loop repeats a file; give --input");
        }
        if (settings.has(Setting.CAPTURE) && (settings.has(Setting.INPUT) || settings.has(Setting.RECORD))) {
            throw new BadInputException(
                    "--capture only records the receiver, so it does not go with --input or --record");
        }
        return settings.has(Setting.CAPTURE)
                ? RadioSetup.Use.CAPTURE
                : settings.has(Setting.INPUT) ? RadioSetup.Use.REPLAY : RadioSetup.Use.RELAY;
    }

    private static Supplier<IqSource> replay(IqInput input, ChannelSetup channel, double deviceRate) {
        if (input.samples().orElse(1) == 0) {
            throw new BadInputException(input.name() + " holds no samples");
        }
        Settings settings = channel.settings();
        return () -> {
            IqSource source = settings.isOn(Setting.LOOP) ? LoopedSource.of(input) : input.open();
            return settings.rate() == deviceRate
                    ? source
                    : new Resampler(source, settings.rate(), deviceRate, channel.band());
        };
    }
}
