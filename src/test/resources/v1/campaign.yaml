version: 1
bandwidth: 1.4
duration: 0.05
conditions: [AWGN]
snr: [4, 10]
seeds: 2
target: 0.01
limit: 10
