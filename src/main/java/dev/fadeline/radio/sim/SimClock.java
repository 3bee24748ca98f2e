package dev.fadeline.radio.sim;

import java.util.concurrent.locks.LockSupport;

/** The simulated radio's clock, in samples. */
interface SimClock {
    long now();

    void waitUntil(long time);

    /** Time passes only when someone waits, so a run does not depend on the host. */
    final class Virtual implements SimClock {
        private long now;

        @Override
        public long now() {
            return now;
        }

        @Override
        public void waitUntil(long time) {
            now = Math.max(now, time);
        }
    }

    /** The host's monotonic clock. */
    final class Wall implements SimClock {
        private final long origin = System.nanoTime();
        private final double perNanosecond;

        Wall(double rate) {
            perNanosecond = rate / 1e9;
        }

        @Override
        public long now() {
            return (long) ((double) (System.nanoTime() - origin) * perNanosecond);
        }

        @Override
        public void waitUntil(long time) {
            for (long left = time - now(); left > 0; left = time - now()) {
                LockSupport.parkNanos((long) ((double) left / perNanosecond) + 1);
            }
        }
    }
}
