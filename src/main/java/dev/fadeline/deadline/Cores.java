package dev.fadeline.deadline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;

/** The cores that this process's streams have to themselves. One core at least is left for everything else. */
public final class Cores {
    /** Read before any thread is pinned, since the JVM's count follows the affinity. */
    public static final int COUNT = Runtime.getRuntime().availableProcessors();

    private static final long LOOK_NANOS = 100_000_000;

    /** From a thread's number to its core. */
    private static final Map<Integer, Integer> PINNED = new HashMap<>();

    private static BitSet allowed = new BitSet();
    private static int polling;
    private static boolean ownProcess;

    private Cores() {}

    /** Says that every thread of the process is Fadeline's to move. A program that uses the Java API keeps its own where they are. */
    public static synchronized void ownProcess() {
        ownProcess = true;
    }

    /** Counts this many more threads as polling, if the user insists or there is room. */
    static synchronized boolean claim(int threads, boolean insist) {
        boolean granted = insist || (polling + threads < COUNT && hostHasRoom(threads));
        polling += granted ? threads : 0;
        return granted;
    }

    static synchronized void release(int threads) {
        polling -= threads;
    }

    /** Among busy threads, one that polls waits its turn, and one that wakes is let in first. */
    private static boolean hostHasRoom(int threads) {
        long began = System.nanoTime();
        double before = Linux.spareSeconds();
        LockSupport.parkNanos(LOOK_NANOS);
        double spareCores = (Linux.spareSeconds() - before) * 1e9 / (double) (System.nanoTime() - began);
        return Double.isNaN(spareCores) || spareCores > threads - 0.5;
    }

    /** Keeps this thread on the core that the kernel chose for it, and the others off that core. */
    static synchronized OptionalInt pin() {
        allowed = PINNED.isEmpty() ? Linux.affinity() : allowed;
        BitSet free = shared();
        int core = Linux.core();
        int thread = Linux.thread();
        if (!ownProcess || core < 0 || thread < 0 || free.cardinality() < 2) {
            return OptionalInt.empty();
        }
        core = free.get(core) ? core : free.length() - 1;
        BitSet own = new BitSet();
        own.set(core);
        if (!Linux.setAffinity(thread, own)) {
            return OptionalInt.empty();
        }
        PINNED.put(thread, core);
        confineOthers();
        return OptionalInt.of(core);
    }

    static synchronized void unpin() {
        if (PINNED.remove(Linux.thread()) != null) {
            confineOthers();
        }
    }

    private static BitSet shared() {
        BitSet cores = (BitSet) allowed.clone();
        PINNED.values().forEach(cores::clear);
        return cores;
    }

    private static void confineOthers() {
        BitSet cores = shared();
        Arrays.stream(Linux.threads())
                .filter(thread -> !PINNED.containsKey(thread))
                .forEach(thread -> Linux.setAffinity(thread, cores));
    }
}
