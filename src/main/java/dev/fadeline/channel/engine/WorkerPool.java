package dev.fadeline.channel.engine;

import dev.fadeline.base.HelperThread;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/**
 * Shares numbered pieces of work between the calling thread and its helpers, with no lock and no allocation. The caller
 * works too and waits only for pieces under way, so a helper that is asleep delays nothing.
 */
public final class WorkerPool implements AutoCloseable {
    /** How long an idle helper spins before it sleeps. */
    private static final long SPIN_NANOS = 200_000;

    /** Longs from one member's word to the next, so that no two share a cache line. */
    private static final int APART = 16;

    /** One piece of work, done by the member with this number; the caller is member 0. */
    interface Work {
        void run(int member, int piece);
    }

    private final HelperThread[] helpers;

    /** The hand-over of the pieces makes it visible to the helpers. */
    private Work work = (member, piece) -> {};

    /** Each member's unclaimed pieces: from the low half of its word up to the high half. */
    private final AtomicLongArray unclaimed;

    private final AtomicInteger finished = new AtomicInteger();
    private final AtomicInteger sleepers = new AtomicInteger();
    private volatile boolean closed;
    private volatile boolean polls;
    private volatile Runnable setUp = () -> {};

    /** A pool of one member has no thread, and needs no closing. */
    public WorkerPool(int members) {
        unclaimed = new AtomicLongArray(members * APART);
        helpers = new HelperThread[members - 1];
        for (int k = 0; k < helpers.length; k++) {
            int member = k + 1;
            helpers[k] = HelperThread.start("fader-" + member, () -> help(member));
        }
    }

    /** Has each helper do {@code first}, and from then on never sleep if {@code polling}. */
    public void prepareHelpers(Runnable first, boolean polling) {
        setUp = first;
        polls = polling;
        wake();
    }

    public int members() {
        return helpers.length + 1;
    }

    /** The caller does {@code meanwhile} first, while its helpers start on the pieces. */
    void run(Work work, int pieces, Runnable meanwhile) {
        if (helpers.length == 0 || pieces == 1) {
            for (int piece = 0; piece < pieces; piece++) {
                work.run(0, piece);
            }
            return;
        }
        this.work = work;
        finished.set(0);
        int members = members();
        for (int member = members - 1; member >= 0; member--) {
            unclaimed.set(member * APART, (long) (pieces * (member + 1) / members) << 32 | pieces * member / members);
        }
        if (sleepers.get() > 0) {
            wake();
        }
        meanwhile.run();
        int mine = drain(0);
        while (finished.get() + mine < pieces) {
            for (HelperThread helper : helpers) {
                helper.check();
            }
            Thread.onSpinWait();
        }
    }

    /**
     * A member takes its own share from the front, because a piece costs least when it follows the last. Then it takes what the
     * others have left, from the back.
     */
    private int drain(int member) {
        int done = 0;
        for (int k = 0; k < members(); k++) {
            int word = (member + k) % members() * APART;
            while (true) {
                long state = unclaimed.get(word);
                int front = (int) state;
                int back = (int) (state >>> 32);
                if (front == back) {
                    break;
                }
                if (unclaimed.compareAndSet(word, state, k == 0 ? state + 1 : state - (1L << 32))) {
                    work.run(member, k == 0 ? front : back - 1);
                    done++;
                }
            }
        }
        return done;
    }

    private void help(int member) {
        long lastWork = System.nanoTime();
        Runnable doneSetUp = null;
        while (!closed) {
            if (!setUp.equals(doneSetUp)) {
                doneSetUp = setUp;
                doneSetUp.run();
            }
            int done = drain(member);
            if (done > 0) {
                finished.addAndGet(done);
                lastWork = System.nanoTime();
            } else if (polls || System.nanoTime() - lastWork < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                sleepers.incrementAndGet();
                LockSupport.park();
                sleepers.decrementAndGet();
                lastWork = System.nanoTime();
            }
        }
    }

    private void wake() {
        for (HelperThread helper : helpers) {
            helper.wake();
        }
    }

    @Override
    public void close() {
        closed = true;
        wake();
    }
}
