package dev.fadeline.radio.uhd;

import com.sun.jna.Memory;
import dev.fadeline.base.BadInputException;
import dev.fadeline.base.IoFailureException;
import dev.fadeline.base.Text;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** One USRP, or several that UHD opened as one: its references, its sensors and its time. */
final class Usrp implements AutoCloseable {
    static final long ALL_BOARDS = -1;

    private static final double REFERENCE_LOCK_SECONDS = 5;
    private static final double PPS_SECONDS = 1.5;
    private static final double SAME_TIME = 1e-4;

    final Handle handle;

    Usrp(String args) {
        UhdLibrary.get();
        try {
            handle = new Handle("usrp", args);
        } catch (IoFailureException e) {
            String reason = String.valueOf(e.getMessage());
            throw new IoFailureException(
                    reason.contains("No devices found")
                            ? "no USRP was found for " + Text.quote(args)
                                    + "; check its power and cable, and see what 'fadeline devices' lists"
                            : "cannot open the USRP " + Text.quote(args) + ": " + reason,
                    e);
        }
    }

    String name() {
        return handle.text("get_mboard_name", 0L);
    }

    long boards() {
        return handle.whole("get_num_mboards");
    }

    /** Selects the {@code clock} or {@code time} source on every board, and returns the one in use. */
    String select(String kind, String source) {
        if (!source.isEmpty()) {
            List<String> known = handle.texts("get_" + kind + "_sources", 0L);
            if (!known.contains(source)) {
                throw new BadInputException("the " + name() + " has no --" + kind + "-source " + Text.quote(source)
                        + "; it has " + String.join(", ", known));
            }
            handle.call("set_" + kind + "_source", source, ALL_BOARDS);
        }
        return handle.text("get_" + kind + "_source", 0L);
    }

    void awaitReference() {
        for (long board = 0; board < boards(); board++) {
            if (!awaitSensor("mboard", "ref_locked", board, REFERENCE_LOCK_SECONDS)) {
                throw new IoFailureException(
                        "the " + name() + " did not lock to its reference; check the 10 MHz input and --clock-source");
            }
        }
    }

    /** Waits for a sensor of {@code rx}, {@code tx} or {@code mboard} to read true. One that is absent counts as true. */
    boolean awaitSensor(String owner, String sensor, long index, double seconds) {
        return !handle.texts("get_" + owner + "_sensor_names", index).contains(sensor)
                || await(seconds, () -> readSensor(owner, sensor, index));
    }

    private boolean readSensor(String owner, String sensor, long index) {
        try (Handle value = new Handle("sensor_value")) {
            try {
                handle.call("get_" + owner + "_sensor", sensor, index, value.address());
            } catch (IoFailureException e) {
                value.abandon(); // Before UHD 4.4, a failed read has already freed what the handle points to.
                throw e;
            }
            return value.whole("to_bool") != 0;
        }
    }

    private static boolean await(double seconds, BooleanSupplier condition) {
        long deadline = System.nanoTime() + (long) (seconds * 1e9);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            sleep(0.01);
        }
        return true;
    }

    static void sleep(double seconds) {
        long deadline = System.nanoTime() + (long) (seconds * 1e9);
        for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    /** The time {@code now} or at the {@code last_pps}, in seconds. */
    private double time(String when, long board) {
        try (Memory seconds = new Memory(Long.BYTES)) {
            double fraction = handle.number("get_time_" + when, board, seconds);
            return (double) seconds.getLong(0) + fraction;
        }
    }

    void zeroTime() {
        handle.call("set_time_now", 0L, 0.0, ALL_BOARDS);
    }

    /** Gives every board of these devices the same time, at an edge of their common PPS. */
    static void synchronise(Collection<Usrp> devices) {
        Usrp first = devices.iterator().next();
        double before = first.time("last_pps", 0);
        if (!await(PPS_SECONDS, () -> first.time("last_pps", 0) != before)) {
            throw new IoFailureException(
                    "no PPS reaches the " + first.name() + "; check the PPS input and --time-source");
        }
        sleep(0.2); // Well clear of the edge, so that every board takes the next one.
        devices.forEach(device -> device.handle.call("set_time_next_pps", 0L, 0.0, ALL_BOARDS));
        // The second edge from here is the first that is latched with the new time.
        sleep(2.1);
        // A lone board may run on its own oscillator; several must count the same second.
        double tolerance = devices.size() > 1 || first.boards() > 1 ? 1e-6 : 1e-3;
        for (Usrp device : devices) {
            for (long board = 0; board < device.boards(); board++) {
                double earlier = first.time("now", 0);
                double now = device.time("now", board);
                boolean together = now > earlier - SAME_TIME && now < first.time("now", 0) + SAME_TIME;
                if (!together || Math.abs(device.time("last_pps", board) - 1) > tolerance) {
                    throw new IoFailureException(
                            "the " + device.name() + " is not on the common PPS and 10 MHz; check both cables");
                }
            }
        }
    }

    @Override
    public void close() {
        handle.close();
    }
}
