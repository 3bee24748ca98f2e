package dev.fadeline.radio;

import java.util.List;
import java.util.Map;

/**
 * What an open radio is.
 *
 * @param rate samples a second, on every channel
 * @param packet samples in a full packet
 * @param settings what the device says it is set to, for the report
 * @param notes what the user should know, such as a setting that the device rounded
 */
public record RadioInfo(
        String name,
        double rate,
        int receiveChannels,
        int transmitChannels,
        int packet,
        Pacing pacing,
        Map<String, Object> settings,
        List<String> notes) {
    /** What makes the radio's clock tick. */
    public enum Pacing {
        /** The wall clock: samples that are not served in time are lost. */
        REAL_TIME,
        /** A simulated clock that waits for the host. */
        VIRTUAL,
        /** The samples themselves. There is no converter, so nothing is late, backed off or clipped. */
        PEERS
    }
}
