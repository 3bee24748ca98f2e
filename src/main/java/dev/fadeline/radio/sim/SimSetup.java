package dev.fadeline.radio.sim;

import java.util.List;

/**
 * How the simulated radio is set up.
 *
 * @param packet samples in a packet
 * @param realTime whether it runs on the wall clock, or on virtual time
 */
public record SimSetup(
        double rate, int receiveChannels, int transmitChannels, int packet, boolean realTime, List<Fault> faults) {
    /** How much each FIFO holds, in seconds. */
    public static final double FIFO = 0.1;

    /** With packets of about 0.1 ms and no faults. */
    public SimSetup(double rate, int receiveChannels, int transmitChannels, boolean realTime) {
        this(
                rate,
                receiveChannels,
                transmitChannels,
                (int) Math.max(16, Math.min(1996, rate / 1e4)),
                realTime,
                List.of());
    }

    public SimSetup withFaults(List<Fault> others) {
        return new SimSetup(rate, receiveChannels, transmitChannels, packet, realTime, others);
    }

    long fifoSamples() {
        return Math.max(2L * packet, Math.round(FIFO * rate));
    }
}
