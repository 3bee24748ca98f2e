# srsRAN's pdsch_ue as the receiver. Put it on your PATH, and make the signal beside this file first:
#   pdsch_enodeb -o pdsch.cf32 -p 25 -c 1 -m 10 -n 100 -Q </dev/null
version: 1
name: srsRAN pdsch_ue, 5 MHz, MCS 10
bandwidth: 5
signal: {file: pdsch.cf32}
conditions: [EPA5, EVA70, ETU300]
snr: {from: 4, to: 20, step: 4}
seeds: 4
receiver:
  command: [pdsch_ue, -i, "{file}", -p, 25, -c, 1, -r, 1234, -n, 1000, -Q]
  timeout: 60s
  figure: throughput
  better: higher
  # The share of grants that were found (20 % of subframes have none), times the percentage decoded.
  read:
    - {pattern: 'PDCCH-Miss:\s*([0-9.]+)%', scale: -0.0125, offset: 1.25}
    - {pattern: 'PDSCH-BLER:\s*([0-9.]+)%', scale: -1, offset: 100}
target: 70
