# PDSCH test points of TS 36.101 8.2.1.1.1 (FDD, one transmit port). Supply the reference channels' signals and a
# receiver. The limits are second-hand, from OpenAirInterface's test list: check them against the spec's own table.
# They assume HARQ, which a replayed file cannot give; see docs/trials.md.
version: 1
name: TS 36.101 PDSCH, single antenna port
mimo: 1x2
correlation: low
bandwidth: 10
duration: 10s
seeds: 5
target: 70  # per cent of the maximum throughput
tolerance: 0.8  # TS 36.521-1 F.3.4
receiver:
  command: [./my-receiver, "{file}", "{rate}", "{antennas}"]
  timeout: 10min
  figure: throughput
  better: higher
  read: {json: throughput_percent}
conditions:
  - {name: Test 1, model: EVA5, signal: {file: R.2.cf32}, limit: -1.0, snr: {from: -4, to: 2, step: 1}}
  - {name: Test 5, model: EVA5, bandwidth: 1.4, signal: {file: R.4.cf32}, limit: 0.0, snr: {from: -3, to: 3, step: 1}}
  - {name: Test 6, model: EVA5, signal: {file: R.3.cf32}, limit: 6.7, snr: {from: 4, to: 10, step: 1}}
  - {name: Test 7, model: ETU70, signal: {file: R.3.cf32}, target: 30, limit: 1.4, snr: {from: -2, to: 4, step: 1}}
  - {name: Test 11, model: EVA5, signal: {file: R.7.cf32}, limit: 17.7, snr: {from: 15, to: 21, step: 1}}
  - {name: Test 15, model: EVA5, bandwidth: 20, signal: {file: R.9.cf32}, limit: 17.6, snr: {from: 15, to: 21, step: 1}}
