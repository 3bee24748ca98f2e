package dev.fadeline.emulator;

import dev.fadeline.channel.Fader;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A channel that is ready to take over. Its fader hears the input from {@code rollFrom}, to fill its delay line, and
 * its output replaces the old one's from {@code fadeFrom} to {@code fadeTo}. All three count input samples.
 */
final class Change {
    final ChannelPlan plan;
    final Fader fader;
    final long rollFrom;
    final long fadeFrom;
    final long fadeTo;

    /** Null until the stream accepts the change, or it is called off for coming too late. */
    private final AtomicReference<@Nullable Boolean> accepted = new AtomicReference<>();

    Change(ChannelPlan plan, Fader fader, long rollFrom, long fadeFrom, long fadeTo) {
        this.plan = plan;
        this.fader = fader;
        this.rollFrom = rollFrom;
        this.fadeFrom = fadeFrom;
        this.fadeTo = fadeTo;
    }

    /** Settles the matter if no one has yet, and returns whether the change takes place. */
    boolean settle(boolean onTime) {
        accepted.compareAndSet(null, onTime);
        return Boolean.TRUE.equals(accepted.get());
    }
}
