package dev.fadeline.radio.uhd;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.fadeline.base.IoFailureException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One of UHD's opaque objects. Calls on it are serialised, and throw once it is closed. */
final class Handle implements AutoCloseable {
    private final String kind;
    private final Memory slot = new Memory(Long.BYTES);
    private boolean open;

    /** Calls {@code uhd_KIND_make} with the handle's address and then the arguments. */
    Handle(String kind, Object... arguments) {
        this.kind = "uhd_" + kind + "_";
        slot.clear();
        if (UhdLibrary.invoke(this.kind + "make", prepend(slot, arguments)) != 0) {
            throw new IoFailureException(UhdLibrary.lastError());
        }
        open = true;
    }

    private static Object[] prepend(Object first, Object[] rest) {
        return Stream.concat(Stream.of(first), Arrays.stream(rest)).toArray();
    }

    private static Object[] append(Object[] first, Object... rest) {
        return Stream.concat(Arrays.stream(first), Arrays.stream(rest)).toArray();
    }

    /** Where the handle is kept, for the calls that take it by address. */
    synchronized Pointer address() {
        if (!open) {
            throw new IllegalStateException("a " + kind + "handle was used after it was closed");
        }
        return slot;
    }

    Pointer value() {
        return address().getPointer(0);
    }

    /** Calls {@code uhd_KIND_FUNCTION} with the handle and then the arguments. */
    void call(String function, Object... arguments) {
        callReportingTo(this, function, arguments);
    }

    /** The same, for a function that leaves its error on another handle. */
    synchronized void callReportingTo(Handle reporter, String function, Object... arguments) {
        if (UhdLibrary.invoke(kind + function, prepend(value(), arguments)) != 0) {
            throw reporter.failure(function);
        }
    }

    synchronized IoFailureException failure(String function) {
        String reason = UhdLibrary.text((out, size) -> UhdLibrary.invoke(kind + "last_error", value(), out, size));
        return new IoFailureException("the radio failed in " + function + ": " + UhdLibrary.oneLine(reason));
    }

    /** Calls a function whose last argument is an output of up to eight bytes, and returns those. */
    long whole(String function, Object... arguments) {
        try (Memory out = new Memory(Long.BYTES)) {
            out.clear();
            call(function, append(arguments, out));
            return out.getLong(0);
        }
    }

    double number(String function, Object... arguments) {
        return Double.longBitsToDouble(whole(function, arguments));
    }

    String text(String function, Object... arguments) {
        return UhdLibrary.text((out, size) -> call(function, append(arguments, out, size)));
    }

    /** Calls a function whose last argument is the address of a string vector. */
    List<String> texts(String function, Object... arguments) {
        try (Handle vector = new Handle("string_vector")) {
            call(function, append(arguments, vector.address()));
            return vector.elements();
        }
    }

    /** The elements of this string vector. */
    List<String> elements() {
        return LongStream.range(0, whole("size"))
                .mapToObj(index -> text("at", index))
                .toList();
    }

    /** Gives the object up without freeing it. */
    synchronized void abandon() {
        open = false;
    }

    @Override
    public synchronized void close() {
        if (open) {
            open = false;
            UhdLibrary.invoke(kind + "free", slot);
        }
    }
}
