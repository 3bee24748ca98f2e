version: 1
title: USRP N200 and N210
status: Derived from documentation; not yet tried on a radio.
device-args: type=usrp2
frequency: [10MHz, 6GHz]
rx-gain: [0, 38]
tx-gain: [0, 31.5]
rx-antenna: RX2
tx-antenna: TX/RX
max-input-dbm: -15
fixed-clock: true
sc8: true
tx-buffer: 262144
links:  # 16-bit samples a second, each way, all channels together; the first is the default
  1GbE: 25Msps
notes:
  - The 100 MHz clock gives no LTE rate. 25 Msps fills the Ethernet link; --wire-format sc8 halves that.
  - The frequency range is that of a UBX board; WBX and SBX cover less.
  - The input limit is assumed; check the data sheet.
bandwidths:
  1.4: {master-clock: 100MHz, rate: 2Msps, channels: 2, packet: 250, lo-offset: 1MHz, latency: 10ms, link: 1GbE}
  3: {master-clock: 100MHz, rate: 5Msps, channels: 2, packet: 360, lo-offset: 2MHz, latency: 10ms, link: 1GbE}
  5: {master-clock: 100MHz, rate: 10Msps, channels: 2, packet: 360, lo-offset: 3MHz, latency: 10ms, link: 1GbE}
  10: {master-clock: 100MHz, rate: 12.5Msps, channels: 2, packet: 360, lo-offset: 6MHz, latency: 10ms, link: 1GbE}
  15: {master-clock: 100MHz, rate: 25Msps, channels: 2, packet: 360, lo-offset: 8MHz, latency: 10ms, link: 1GbE}
  20: {master-clock: 100MHz, rate: 25Msps, channels: 2, packet: 360, lo-offset: 10MHz, latency: 10ms, link: 1GbE}
