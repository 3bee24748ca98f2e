package dev.fadeline.emulator.live;

import dev.fadeline.base.IoFailureException;
import dev.fadeline.base.Text;
import dev.fadeline.deadline.Cores;
import dev.fadeline.emulator.ChannelPlan;
import dev.fadeline.lte.frame.Bandwidth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Warms the loop up, picks its thread count, and tells a host that is too slow so before anything is transmitted. */
final class HostCheck {
    /** Above this share of real time, a run is unlikely to recover from the host's own hiccups. */
    private static final double COMFORTABLE_LOAD = 0.7;

    /** The channel on the threads that were chosen for it, and whether the loop is slower than its stream. */
    record Verdict(ChannelPlan plan, boolean tooSlow) {}

    private HostCheck() {}

    static Verdict prepare(SessionPlan session, BooleanSupplier stopping, Consumer<String> notes) {
        int threads = session.channel().threads();
        if (!session.chooseThreads() && threads > 1 && threads >= Cores.COUNT) {
            notes.accept("--threads " + threads + " leaves no core free on a host with " + Cores.COUNT
                    + ", and the loop waits for any thread that is held up; if samples are lost, leave --threads out");
        }
        // Handing work to another thread adds jitter, so the loop stays on one while one is plenty.
        ChannelPlan plan = session.chooseThreads() ? session.channel().withThreads(1) : session.channel();
        if (session.scheduler().isPresent()) {
            WarmUp.forChanges(plan, stopping);
        }
        double wanted = plan.rate() / COMFORTABLE_LOAD;
        double speed = WarmUp.run(plan, wanted, stopping);
        if (speed < wanted && plan.threads() < session.channel().threads()) {
            double shared = WarmUp.run(session.channel(), wanted, stopping);
            plan = shared > speed ? session.channel() : plan;
            speed = Math.max(speed, shared);
        }
        if (!stopping.getAsBoolean()) {
            judge(plan, speed, session.hardware(), notes);
        }
        return new Verdict(plan, speed < plan.rate());
    }

    /** A real radio is not started when it is bound to fail; the simulator shows what would happen. */
    static void judge(ChannelPlan plan, double speed, boolean hardware, Consumer<String> notes) {
        double load = plan.rate() / speed;
        if (load <= COMFORTABLE_LOAD) {
            return;
        }
        String message = "this host is " + (load > 1 ? "too slow" : "barely fast enough")
                + ": with this channel the whole loop runs at " + Text.si(speed, "sps", 3) + ", and the stream has "
                + Text.si(plan.rate(), "sps") + "\n" + whatFits(plan, COMFORTABLE_LOAD * speed);
        if (load > 1 && hardware) {
            throw new IoFailureException(message);
        }
        notes.accept(message);
    }

    private static String whatFits(ChannelPlan plan, double comfortable) {
        List<String> fits = new ArrayList<>();
        Arrays.stream(Bandwidth.values())
                .filter(b -> b.rate() <= comfortable)
                .reduce((narrower, wider) -> wider)
                .ifPresent(b -> fits.add("--bandwidth " + Text.number(b.megahertz()) + " at " + plan.antennas()));
        // The cost falls at least in step with the number of inputs.
        int size = Math.min(Math.min(plan.antennas().inputs(), plan.antennas().outputs()), (int)
                (plan.antennas().inputs() * comfortable / plan.rate()));
        if (size > 0) {
            fits.add("--mimo " + size + "x" + size + " at this rate");
        }
        return fits.isEmpty()
                ? "a --rate of " + Text.si(comfortable, "sps", 2) + " would fit"
                : String.join(", or ", fits) + " would fit";
    }
}
