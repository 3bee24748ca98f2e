#!/usr/bin/python3
"""Sweeps the SNR over SCPI: snr_sweep.py [PORT], while 'fadeline run --scpi PORT' runs."""
import sys

import pyvisa

port = sys.argv[1] if len(sys.argv) > 1 else "5025"
fader = pyvisa.ResourceManager("@py").open_resource(
    f"TCPIP::127.0.0.1::{port}::SOCKET",
    read_termination="\n",
    write_termination="\n",
    timeout=10_000,
)
print(fader.query("*IDN?"))
fader.write("*RST;CHANnel:MODel EVA70")
for snr in range(30, -1, -10):
    fader.query(f"CHANnel:SNR {snr};*OPC?")  # Returns once the change is in the signal.
    # Read your receiver here.
    print(
        f"SNR {fader.query('CHAN:SNR?')} dB, late packets {fader.query('COUN:LATE?')}"
    )
error = fader.query("SYSTem:ERRor?")
sys.exit(0 if error.startswith("0,") else error)
