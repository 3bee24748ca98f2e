package dev.fadeline.lab.sound;

import dev.fadeline.base.Json;
import dev.fadeline.base.Text;
import dev.fadeline.dsp.Decibels;
import dev.fadeline.emulator.live.Counters;
import dev.fadeline.lab.DelayProfile;
import dev.fadeline.setup.RadioSetup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Sets out what a {@link Sounding} measured. */
public final class SoundingFigures {
    private final Sounding sounding;
    private final RadioSetup radio;
    private final BypassSounding bypass;
    private final FadedSounding faded;

    SoundingFigures(Sounding sounding, RadioSetup radio, BypassSounding bypass, FadedSounding faded) {
        this.sounding = sounding;
        this.radio = radio;
        this.bypass = bypass;
        this.faded = faded;
    }

    /** For a report. Gains in the profile are relative to bypass. */
    public Map<String, Object> toMap() {
        FadingSummary paths = faded.withoutNoise();
        DelayProfile profile = paths.profile;
        List<DelayProfile.Cell> cells = faded.cells();

        double delay = (double) radio.loop().latency() + bypass.early().get(0).delay();
        Map<String, Object> map = Json.object(
                "device",
                sounding.device(),
                "delay_samples",
                delay,
                "delay_s",
                delay / radio.rate(),
                "converter_delay_samples",
                sounding.converterDelay(),
                "gain_db",
                bypass.early().get(0).gainDb(),
                "evm_percent",
                100 * bypass.worstEvm(),
                "outputs",
                bypass.early().stream()
                        .map(r -> Json.object(
                                "delay_samples",
                                (double) radio.loop().latency() + r.delay(),
                                "gain_db",
                                r.gainDb(),
                                "evm_percent",
                                100 * r.evm()))
                        .toList(),
                "channel_gain_db",
                Decibels.of(paths.power()),
                "doppler_hz",
                faded.doppler(paths),
                "delay_spread_ns",
                1e9 * profile.spread(cells),
                "resolution_ns",
                1e9 * profile.resolution(),
                "paths",
                cells.stream()
                        .map(cell -> Json.object(
                                "name",
                                cell.label(),
                                "delay_ns",
                                profile.power(cell) > 0 ? 1e9 * profile.meanDelay(cell) : Double.NaN,
                                "power_db",
                                profile.power(cell) > 0 ? Decibels.of(profile.power(cell)) : Double.NaN))
                        .toList());
        Arrays.stream(Counters.Name.values()).forEach(name -> map.put(name.key(), sounding.counter(name)));
        map.put("latency_samples", radio.loop().latency());
        return map;
    }

    /** The main measurements, for reading. */
    public String table() {
        BypassSounding.Reading reading = bypass.early().get(0);
        double delay = (double) radio.loop().latency() + reading.delay();
        FadingSummary paths = faded.withoutNoise();
        DelayProfile profile = paths.profile;
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("true delay", Text.format("%.2f samples, %s", delay, Text.si(delay / radio.rate(), "s", 7))),
                List.of("of that, in the converters", Text.format("%.2f samples", sounding.converterDelay())),
                List.of("gain in bypass, with --backoff", Text.format("%.2f dB", reading.gainDb())),
                List.of("EVM in bypass", Text.format("%.3f %%", 100 * bypass.worstEvm())),
                List.of("mean gain of the channel", Text.format("%.2f dB", Decibels.of(paths.power()))),
                List.of("Doppler", Text.format("%.1f Hz", faded.doppler(paths))),
                List.of("rms delay spread", Text.format("%.0f ns", 1e9 * profile.spread(faded.cells())))));
        faded.cells()
                .forEach(cell -> rows.add(List.of(
                        cell.label(),
                        profile.power(cell) <= 0
                                ? "below the noise"
                                : Text.format(
                                        "%.0f ns, %.1f dB",
                                        1e9 * profile.meanDelay(cell), Decibels.of(profile.power(cell))))));
        return Text.table(rows);
    }
}
