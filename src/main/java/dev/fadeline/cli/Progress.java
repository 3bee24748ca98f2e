package dev.fadeline.cli;

import dev.fadeline.base.Text;
import java.util.function.LongConsumer;

/** A progress bar, on a terminal. */
final class Progress implements LongConsumer {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 100_000_000;

    private final Console console;
    private final String label;
    private final long total;
    private final long began = System.nanoTime();
    private long drawn = began;

    /** A {@code total} of 0 is one that is not known. */
    Progress(Console console, String label, long total) {
        this.console = console;
        this.label = label;
        this.total = total;
    }

    @Override
    public synchronized void accept(long done) {
        long now = System.nanoTime();
        if (!console.isTerminal() || now - drawn < REDRAW_NANOS || done == 0) {
            return;
        }
        drawn = now;
        if (total == 0) {
            console.showLine(Text.format("%s: %,d samples", label, done));
            return;
        }
        double share = Math.min(1, (double) done / (double) total);
        int filled = (int) (share * WIDTH);
        console.showLine(Text.format(
                "%s [%s%s] %3.0f %%, %.0f s left",
                label,
                "#".repeat(filled),
                "-".repeat(WIDTH - filled),
                100 * share,
                (double) (now - began) / 1e9 * (1 - share) / share));
    }
}
