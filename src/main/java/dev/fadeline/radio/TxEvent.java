package dev.fadeline.radio;

/** A report from the transmitter. */
public enum TxEvent {
    NONE,
    /** It ran out of samples in the middle of a burst. */
    UNDERFLOW,
    /** It dropped a packet whose time had passed. */
    LATE,
    /** A packet was lost on the way to it, so what follows in this burst may go out early. */
    LOST
}
