package dev.fadeline.radio.sim;

import dev.fadeline.deadline.Idle;
import dev.fadeline.deadline.Waiter;
import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.radio.Radio;
import dev.fadeline.radio.RadioInfo;
import dev.fadeline.radio.RxStatus;
import dev.fadeline.radio.TxEvent;
import java.util.List;
import java.util.Map;

/** A radio that behaves like a USRP, with no thread of its own: it works out what happened when it is asked. */
public final class SimRadio implements Radio, Waiter {
    private final RadioInfo info;
    private final SimClock clock;
    private final SimAntenna antenna;
    private final SimReceiver receiver;
    private final SimTransmitter transmitter;
    private boolean closed;

    public SimRadio(SimSetup setup, SimAntenna antenna) {
        this.antenna = antenna;
        info = new RadioInfo(
                setup.realTime() ? "simulated radio" : "simulated radio on virtual time",
                setup.rate(),
                setup.receiveChannels(),
                setup.transmitChannels(),
                setup.packet(),
                setup.realTime() ? RadioInfo.Pacing.REAL_TIME : RadioInfo.Pacing.VIRTUAL,
                Map.of(),
                List.of());
        clock = setup.realTime() ? new SimClock.Wall(setup.rate()) : new SimClock.Virtual();
        receiver = new SimReceiver(setup, clock, antenna);
        transmitter = new SimTransmitter(setup, clock, antenna);
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the radio is closed");
        }
    }

    @Override
    public RadioInfo info() {
        return info;
    }

    @Override
    public void start() {
        checkOpen();
        receiver.start();
    }

    @Override
    public int receive(SampleBlock block, int max, RxStatus status) {
        checkOpen();
        return receiver.receive(block, max, status);
    }

    @Override
    public int transmit(SampleBlock block, int from, int count, long time) {
        checkOpen();
        return transmitter.transmit(block, from, count, time);
    }

    @Override
    public void endBurst() {
        transmitter.endBurst();
    }

    @Override
    public TxEvent poll() {
        checkOpen();
        return transmitter.poll();
    }

    @Override
    public long now() {
        checkOpen();
        return clock.now();
    }

    @Override
    public void waitUntil(long time) {
        clock.waitUntil(time);
    }

    @Override
    public void stop() {
        receiver.stop();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            antenna.close();
        }
    }

    @Override
    public void waitWith(Idle idle) {
        if (clock instanceof Waiter waiter) {
            waiter.waitWith(idle);
        }
    }
}
