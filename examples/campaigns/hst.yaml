# The SNR at which the built-in receiver's uncoded QPSK reaches a bit error rate of 1 %.
version: 1
name: HST on the built-in receiver
bandwidth: 10
mimo: 1x2
duration: 0.5
conditions: [HST]
snr: {from: 0, to: 10, step: 2}
seeds: 3
signal: {modulation: qpsk}
receiver: {figure: ber}
target: 0.01
# An example, with room for this receiver; it is no 3GPP requirement.
limit: 7
tolerance: 0.8
