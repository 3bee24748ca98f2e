package dev.fadeline.radio.uhd;

import com.sun.jna.Pointer;

/** The device's time, read once a second and carried forward on the host's clock in between. */
final class UhdClock {
    private static final long REREAD_NANOS = 1_000_000_000;

    private final Handle usrp;
    private final long pointer;
    private final Timebase timebase;
    private final double rate;
    private final Outputs out = new Outputs();
    private long readAt;
    private long read;

    UhdClock(Usrp device, Timebase timebase, double rate) {
        usrp = device.handle;
        pointer = Pointer.nativeValue(usrp.value());
        this.timebase = timebase;
        this.rate = rate;
        expire();
    }

    /** Makes the next reading a fresh one. */
    void expire() {
        readAt = System.nanoTime() - REREAD_NANOS;
    }

    long now() {
        return System.nanoTime() - readAt >= REREAD_NANOS
                ? ask()
                : read + (long) ((double) (System.nanoTime() - readAt) * rate / 1e9);
    }

    /** Asks the device, which takes a round trip on its link. */
    long ask() {
        if (StreamCalls.usrpGetTimeNow(pointer, 0, out.first, out.second) != 0) {
            throw usrp.failure("get_time_now");
        }
        readAt = System.nanoTime();
        read = timebase.samples(out.words.getLong(Outputs.FIRST), out.words.getDouble(Outputs.SECOND));
        return read;
    }

    void waitUntil(long time) {
        Usrp.sleep((double) (time - now()) / rate);
    }
}
