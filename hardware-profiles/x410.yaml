version: 1
title: USRP X410
status: Derived from documentation; not yet tried on a radio.
device-args: type=x4xx
frequency: [1MHz, 8GHz]
rx-gain: [0, 60]
tx-gain: [0, 60]
rx-antenna: RX1
tx-antenna: TX/RX0
max-input-dbm: 0
tx-buffer: 65536
links:  # 16-bit samples a second, each way, all channels together; the first is the default
  10GbE: 200Msps
notes:
  - Needs a 200 MHz FPGA image. No clock gives 23.04 Msps, so 15 MHz runs at 24.576.
  - The transmitter reaches +23 dBm; the input is damaged above +14 dBm.
bandwidths:
  1.4: {master-clock: 245.76MHz, rate: 1.92Msps, channels: 4, packet: 240, lo-offset: 1MHz, latency: 5ms, link: 10GbE}
  3: {master-clock: 245.76MHz, rate: 3.84Msps, channels: 4, packet: 360, lo-offset: 2MHz, latency: 5ms, link: 10GbE}
  5: {master-clock: 245.76MHz, rate: 7.68Msps, channels: 4, packet: 360, lo-offset: 3MHz, latency: 5ms, link: 10GbE}
  10: {master-clock: 245.76MHz, rate: 15.36Msps, channels: 4, packet: 360, lo-offset: 6MHz, latency: 5ms, link: 10GbE}
  15: {master-clock: 245.76MHz, rate: 24.576Msps, channels: 4, packet: 360, lo-offset: 8MHz, latency: 5ms, link: 10GbE}
  20: {master-clock: 245.76MHz, rate: 30.72Msps, channels: 4, packet: 1996, lo-offset: 10MHz, latency: 5ms, link: 10GbE}
