version: 1
title: Simulated radio
status: The simulated radio; it stands for no particular device.
any-clock: true
bandwidths:
  1.4: {master-clock: 1.92MHz, rate: 1.92Msps, channels: 4, packet: 240, lo-offset: 0MHz, latency: 20ms}
  3: {master-clock: 3.84MHz, rate: 3.84Msps, channels: 4, packet: 480, lo-offset: 0MHz, latency: 20ms}
  5: {master-clock: 7.68MHz, rate: 7.68Msps, channels: 4, packet: 960, lo-offset: 0MHz, latency: 20ms}
  10: {master-clock: 15.36MHz, rate: 15.36Msps, channels: 4, packet: 1920, lo-offset: 0MHz, latency: 20ms}
  15: {master-clock: 23.04MHz, rate: 23.04Msps, channels: 4, packet: 1996, lo-offset: 0MHz, latency: 20ms}
  20: {master-clock: 30.72MHz, rate: 30.72Msps, channels: 4, packet: 1996, lo-offset: 0MHz, latency: 20ms}
