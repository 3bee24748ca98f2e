#!/usr/bin/python3
"""A GNU Radio flowgraph that sends a tone through Fadeline, and prints the power that comes back.

fadeline run --rate 1e6 --model EVA70 --device zmq:rx_port=tcp://127.0.0.1:2000,tx_port=tcp://127.0.0.1:2001
"""
import time

import numpy
from gnuradio import analog, blocks, gr, zeromq

SAMPLES = 5_000_000

graph = gr.top_block()
tone = analog.sig_source_c(1e6, analog.GR_COS_WAVE, 100e3, 0.5)
to_fadeline = zeromq.rep_sink(gr.sizeof_gr_complex, 1, "tcp://127.0.0.1:2000")
from_fadeline = zeromq.req_source(gr.sizeof_gr_complex, 1, "tcp://127.0.0.1:2001")
head = blocks.head(gr.sizeof_gr_complex, SAMPLES)
kept = blocks.vector_sink_c()
graph.connect(tone, to_fadeline)
graph.connect(from_fadeline, head, kept)
graph.start()
while head.nitems_written(0) < SAMPLES:
    time.sleep(0.1)
graph.stop()
graph.wait()
power = numpy.abs(kept.data()) ** 2 / 0.25
print(f"mean gain {10 * numpy.log10(power.mean()):.2f} dB")
print(
    f"{100 * (power < 0.1).mean():.1f} % of the time below -10 dB; Rayleigh gives 9.5 %"
)
