package dev.fadeline.channel.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WorkerPoolTest {
    @Property(tries = 20, seed = "1")
    void everyPieceIsDoneOnceBeforeTheCallReturns(@ForAll @IntRange(min = 1, max = 5) int members) {
        try (WorkerPool pool = new WorkerPool(members)) {
            for (int round = 0; round < 200; round++) {
                int pieces = 1 + round % Segments.BATCH;
                AtomicIntegerArray done = new AtomicIntegerArray(pieces);
                pool.run((member, piece) -> done.incrementAndGet(piece), pieces, () -> {});
                assertThat(IntStream.range(0, pieces).map(done::get)).containsOnly(1);
            }
        }
    }
}
