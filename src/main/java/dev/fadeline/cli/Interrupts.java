package dev.fadeline.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Turns Ctrl-C and SIGTERM into a request to stop, for the commands that must end in good order. */
final class Interrupts implements BooleanSupplier {
    /** A job that has not stopped by then is stuck, and the process ends regardless. */
    private static final long GRACE_SECONDS = 20;

    private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();
    private volatile boolean orderly;
    private volatile boolean requested;

    /** Listens for the process's signals. */
    void install() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "fadeline-stop"));
    }

    private void onShutdown() {
        if (orderly && !exitCode.isDone()) {
            requested = true;
            Runtime.getRuntime()
                    .halt(exitCode.completeOnTimeout(Main.FAILURE, GRACE_SECONDS, TimeUnit.SECONDS)
                            .join());
        }
    }

    /** From now on a signal waits for the command, and the exit code is the command's. */
    Interrupts orderly() {
        orderly = true;
        return this;
    }

    void request() {
        requested = true;
    }

    void finished(int code) {
        exitCode.complete(code);
    }

    @Override
    public boolean getAsBoolean() {
        return requested;
    }
}
