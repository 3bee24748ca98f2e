package dev.fadeline.lab.bench;

import dev.fadeline.base.Json;
import dev.fadeline.base.Text;
import dev.fadeline.dsp.Kernels;
import dev.fadeline.lte.frame.Bandwidth;
import dev.fadeline.settings.Setting;
import dev.fadeline.settings.Settings;
import dev.fadeline.setup.channel.ChannelSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What this host sustains, at every LTE bandwidth and the usual antenna counts. */
public final class Survey {
    private static final List<String> SIZES = List.of("1x1", "1x2", "2x2", "4x2", "4x4");
    public static final int STEPS = SIZES.size() * Bandwidth.values().length;

    /** A live run also converts samples and waits on its radio, so it needs this much in hand. */
    private static final double COMFORTABLE = 1.5;

    /** By bandwidth, then size. */
    private final List<Bench.Result> results = new ArrayList<>();

    public Survey(Settings settings, LongConsumer progress, Consumer<String> notes) {
        for (Bandwidth bandwidth : Bandwidth.values()) {
            for (String size : SIZES) {
                ChannelSetup channel = ChannelSetup.of(
                        settings.with(Setting.MIMO, size).with(Setting.BANDWIDTH, bandwidth.megahertz()), notes);
                // Each size has a kernel of its own, and so may each bandwidth's filter.
                boolean unseen = results.size() < SIZES.size() || size.equals(SIZES.get(0));
                results.add(Bench.measure(channel.plan(), settings.number(Setting.DURATION, 0.2), unseen));
                progress.accept(results.size());
            }
        }
    }

    private Map<String, Object> describe(int index) {
        Map<String, Object> map = results.get(index).toMap();
        map.putAll(Json.object(
                "bandwidth",
                Bandwidth.values()[index / SIZES.size()].megahertz(),
                "sustained",
                results.get(index).headroom() >= COMFORTABLE));
        return map;
    }

    /** One link at 20 MHz, with all the results under {@code survey}. */
    public Map<String, Object> toMap() {
        Map<String, Object> headline = describe(STEPS - SIZES.size());
        headline.put(
                "survey", IntStream.range(0, STEPS).mapToObj(this::describe).toList());
        return headline;
    }

    public String table() {
        List<List<String>> rows = new ArrayList<>(
                List.of(Stream.concat(Stream.of(""), SIZES.stream()).toList()));
        for (Bandwidth bandwidth : Bandwidth.values()) {
            Stream<String> cells = results.stream()
                    .skip((rows.size() - 1L) * SIZES.size())
                    .limit(SIZES.size())
                    .map(Bench.Result::headroom)
                    .map(times -> Text.format(
                            "%5.1f %-5s", times, times >= COMFORTABLE ? "yes" : times >= 1 ? "tight" : "no"));
            rows.add(Stream.concat(Stream.of(bandwidth.toString()), cells).toList());
        }
        return "ETU300 on kernel " + Kernels.best().name() + ": times real time, and whether a live run holds\n\n"
                + Text.table(rows)
                + Text.format(
                        "%nOne link at 20 MHz runs at %.0f Msps.%n",
                        results.get(STEPS - SIZES.size()).speed() / 1e6);
    }
}
