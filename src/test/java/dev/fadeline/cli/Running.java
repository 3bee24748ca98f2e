package dev.fadeline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadeline.testing.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A command that runs in the background of this process, until it ends or is closed. */
public final class Running implements AutoCloseable {
    private final Interrupts interrupts = new Interrupts();
    private final ByteArrayOutputStream said = new ByteArrayOutputStream();
    private final CompletableFuture<Integer> code;

    public Running(String line, Object... values) {
        PrintStream stream = new PrintStream(said, true, StandardCharsets.UTF_8);
        code = CompletableFuture.supplyAsync(
                () -> Main.run(Cli.words(line, values), new Console(stream, stream, false), interrupts),
                task -> new Thread(task).start());
    }

    /** Waits for a message, and returns the pattern's last group in it. */
    public String await(String pattern) throws Exception {
        Fixtures.await(() -> code.isDone()
                || Pattern.compile(pattern)
                        .matcher(said.toString(StandardCharsets.UTF_8))
                        .find());
        Matcher match = Pattern.compile(pattern).matcher(said.toString(StandardCharsets.UTF_8));
        assertThat(match.find()).as(said.toString(StandardCharsets.UTF_8)).isTrue();
        return match.group(match.groupCount());
    }

    public Cli finish() {
        return new Cli(code.orTimeout(90, TimeUnit.SECONDS).join(), "", said.toString(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        interrupts.request();
        finish();
    }
}
