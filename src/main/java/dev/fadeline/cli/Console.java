package dev.fadeline.cli;

import dev.fadeline.base.IoFailureException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Where text goes: data to standard output, and messages to standard error, with one line that can be redrawn. */
final class Console {
    private final PrintStream out;
    private final PrintStream err;
    private final boolean terminal;
    private final List<String> notes = new ArrayList<>();
    private boolean lineShown;

    Console(PrintStream out, PrintStream err, boolean terminal) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    static Console ofProcess() {
        return new Console(
                new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8),
                standardError(),
                Boolean.getBoolean("fadeline.terminal"));
    }

    /** The launcher filters descriptor 2, and hands over the real standard error as another. */
    private static PrintStream standardError() {
        Integer number = Integer.getInteger("fadeline.stderr");
        if (number == null) {
            return System.err;
        }
        try {
            FileDescriptor descriptor = new FileDescriptor();
            var field = FileDescriptor.class.getDeclaredField("fd");
            field.setAccessible(true);
            field.setInt(descriptor, number);
            return new PrintStream(new FileOutputStream(descriptor), true, StandardCharsets.UTF_8);
        } catch (ReflectiveOperationException | RuntimeException e) {
            return System.err;
        }
    }

    PrintStream out() {
        return out;
    }

    PrintStream err() {
        return err;
    }

    boolean isTerminal() {
        return terminal;
    }

    /** Prints data. */
    synchronized void print(String text) {
        clearLine();
        out.print(text);
        if (out.checkError()) {
            throw new IoFailureException("cannot write standard output: the pipe was closed, or the disk is full");
        }
    }

    synchronized void say(String message) {
        clearLine();
        err.println(message.replaceAll("[\\p{Cc}&&[^\n\t]]", "?"));
    }

    /** Warns the user, and keeps the warning for the report. */
    synchronized void note(String warning) {
        if (!notes.contains(warning)) {
            notes.add(warning);
            say("fadeline: warning: " + warning);
        }
    }

    synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    /** Redraws the status line, on a terminal. Lines too long for it are cut and do not wrap. */
    synchronized void showLine(String line) {
        if (terminal) {
            err.print("\r\033[?7l" + line + "\033[K\033[?7h");
            err.flush();
            lineShown = true;
        }
    }

    synchronized void clearLine() {
        if (lineShown) {
            err.print("\r\033[K");
            err.flush();
            lineShown = false;
        }
    }
}
