package dev.fadeline.base;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A device, a file system or a peer failed. The message names the cause and the remedy. */
public final class IoFailureException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public IoFailureException(String message) {
        super(message);
    }

    public IoFailureException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Describes a failed write to the file or stream called {@code name}. */
    public static IoFailureException writing(Object name, IOException cause) {
        return new IoFailureException("cannot write " + name + ": " + reason(cause), cause);
    }

    /** Describes a read that failed after {@code name} was opened. */
    public static IoFailureException reading(Object name, IOException cause) {
        return new IoFailureException("cannot read " + name + ": " + reason(cause), cause);
    }

    static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder; check the path";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String text = String.valueOf(cause instanceof FileSystemException e ? e.getReason() : cause.getMessage());
        if (text.contains("No space left")) {
            return "the disk is full (no space left on device); free some space or write elsewhere";
        }
        return text.contains("Broken pipe") ? "the pipe was closed by the program reading it" : text;
    }
}
