package dev.fadeline.radio.sim;

/**
 * Trouble that the simulated radio makes on demand.
 *
 * @param at seconds after the stream's first sample
 * @param length in seconds, for an overflow or a pause
 */
public record Fault(Kind kind, double at, double length) {
    /** The kinds of fault. */
    public enum Kind {
        /** The receiver loses {@code length} of samples. */
        OVERFLOW,
        /** The transmitter runs dry once. */
        UNDERFLOW,
        /** One packet reaches the transmitter too late. */
        LATE,
        /** The host stops for {@code length}, and the radio's queues take the consequences. */
        PAUSE,
        /** The radio stops answering for good. */
        STALL
    }
}
