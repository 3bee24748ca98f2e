package dev.fadeline.radio.sim;

import java.util.Comparator;
import java.util.Set;

/** Faults of some kinds, in the order in which they fall due. */
final class FaultList {
    private final Fault[] faults;
    private final double rate;
    private int next;

    FaultList(SimSetup setup, Set<Fault.Kind> kinds) {
        faults = setup.faults().stream()
                .filter(fault -> kinds.contains(fault.kind()))
                .sorted(Comparator.comparingDouble(Fault::at))
                .toArray(Fault[]::new);
        rate = setup.rate();
    }

    /** When the next falls due, in samples after the stream's first; far off if there is none. */
    long due() {
        return next < faults.length ? Math.round(faults[next].at() * rate) : Long.MAX_VALUE / 2;
    }

    Fault.Kind kind() {
        return faults[next].kind();
    }

    /** Moves past the next, and returns its length in samples. */
    long take() {
        return Math.round(faults[next++].length() * rate);
    }
}
