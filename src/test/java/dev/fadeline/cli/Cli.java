package dev.fadeline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a command did. Words are split at spaces; each {@code %s} takes the next value whole. */
public record Cli(int code, String out, String err) {
    static String[] words(String line, Object... values) {
        Iterator<Object> next = List.of(values).iterator();
        return Arrays.stream(line.split(" +"))
                .map(word -> Pattern.compile("%s")
                        .matcher(word)
                        .replaceAll(
                                match -> Matcher.quoteReplacement(next.next().toString())))
                .toArray(String[]::new);
    }

    /** Runs a command in this process. */
    public static Cli run(String line, Object... values) {
        return run(new Interrupts(), words(line, values));
    }

    static Cli run(Interrupts interrupts, String... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int code = Main.run(
                words,
                new Console(
                        new PrintStream(out, true, StandardCharsets.UTF_8),
                        new PrintStream(err, true, StandardCharsets.UTF_8),
                        false),
                interrupts);
        return new Cli(code, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Prepares the launcher as a process of its own. */
    public static ProcessBuilder launcher(String line, Object... values) {
        return new ProcessBuilder(Stream.concat(
                        Stream.of(
                                "env",
                                "--default-signal",
                                Path.of("scripts/fadeline").toAbsolutePath().toString()),
                        Arrays.stream(words(line, values)))
                .toList());
    }

    public static Cli finish(Process process) throws Exception {
        CompletableFuture<String> err = CompletableFuture.supplyAsync(
                () -> process.errorReader().lines().collect(Collectors.joining("\n")),
                task -> new Thread(task).start());
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        return new Cli(process.waitFor(), out, err.get());
    }

    public Cli succeeded() {
        assertThat(code).as(err + out).isZero();
        return this;
    }

    /** It ended with this code and a short message that holds these words. */
    public void failed(int expected, String... words) {
        assertThat(code).as(err).isEqualTo(expected);
        String message = err.substring(err.lastIndexOf("fadeline: "));
        assertThat(message).contains(words).doesNotContain("Exception", "\tat ");
        assertThat(message.lines().count()).as(message).isLessThanOrEqualTo(2);
    }

    public JsonNode json() throws IOException {
        return new ObjectMapper().readTree(succeeded().out);
    }
}
