package dev.fadeline.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Settings from a YAML file, or from the report of an earlier job.
 *
 * @param files the file itself
 */
public record Scenario(String name, Settings settings, List<Path> files) {
    public static final Scenario EMPTY = new Scenario("", Settings.NONE, List.of());

    private static final List<String> OWN_KEYS = List.of("version", "name", "description");

    public static Scenario read(Path path) {
        Node root = Documents.read(path);
        if (root.find("settings").isPresent() && root.find("format_version").isPresent()) {
            // Repeating a run must not overwrite what it recorded.
            Settings settings = settings(root.checkVersion("format_version").get("settings"), List.of(), Path.of(""))
                    .without(Setting.RECORD, Setting.CAPTURE);
            return new Scenario(root.text("name", ""), settings, List.of(path));
        }
        Settings settings = settings(root, OWN_KEYS, path.resolveSibling(""));
        root.checkVersion("version");
        return new Scenario(root.text("name", ""), settings, List.of(path));
    }

    /** The settings among a map's entries. Files are looked for in {@code folder}. */
    public static Settings settings(Node map, List<String> otherKeys, Path folder) {
        map.allow(Stream.concat(Setting.keys().stream(), otherKeys.stream()).toList());
        Settings settings = Settings.NONE;
        for (Node entry : map.entries()) {
            Optional<Setting> setting =
                    otherKeys.stream().anyMatch(entry::is) ? Optional.empty() : Setting.named(entry.key());
            if (setting.isPresent()) {
                Settings before = settings;
                String text = setting.get() == Setting.INPUT_POWER
                        ? entry.items().stream().map(Node::text).collect(Collectors.joining(" "))
                        : entry.text();
                settings = entry.located(() -> before.with(setting.get(), beside(folder, setting.get(), text)));
            }
        }
        return settings;
    }

    private static String beside(Path folder, Setting setting, String text) {
        if (!(setting.kind() instanceof Kind.Words words && words.mayBeFile())
                || text.isBlank()
                || text.equals("-")
                || text.indexOf(0) >= 0) {
            return text;
        }
        boolean mayBeName = setting == Setting.MODEL || setting == Setting.CORRELATION || setting == Setting.HARDWARE;
        String name = Numbers.plain(text);
        return mayBeName && !name.matches("(?s).*(/|\\.[A-Za-z]).*") && !Files.isRegularFile(folder.resolve(text))
                ? name
                : folder.resolve(text).toString();
    }

    /** Keeps a radio's frequency as the carrier, for a command that has no radio. */
    public static Settings carrierOf(Settings settings) {
        return Stream.of(Setting.TX_FREQ, Setting.RX_FREQ)
                .filter(settings::has)
                .findFirst()
                .filter(radio -> settings.has(Setting.SPEED))
                .map(radio -> settings.withDefault(Setting.FREQ, settings.number(radio)))
                .orElse(settings);
    }
}
