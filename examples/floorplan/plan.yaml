# A receiver with three configurations. The figures are made up; yours can come from `report: fft.rpt`.
name: receiver
device: xc7z020clg400-1
static: {top: receiver, lut: 9000, ff: 12000, dsp: 20, bram: 12}
modules:
  - {name: fft_2k, lut: 3400, lutram: 500, ff: 5200, dsp: 24, bram: 9}
  - {name: rake, lut: 4100, ff: 3900, dsp: 16}
  - {name: fm_demodulator, lut: 700, ff: 900, dsp: 4}
  - {name: viterbi, lut: 2300, ff: 1800, bram: 2}
  - {name: turbo, lut: 2900, lutram: 300, ff: 3000, bram: 8}
configurations:
  - {name: ofdm, modules: [fft_2k, viterbi]}
  - {name: cdma, modules: [rake, turbo]}
  - {name: fm, modules: [fm_demodulator]}
regions:
  - {name: front, cell: datapath/demodulator, modules: [fft_2k, rake]}
  - {name: back, cell: datapath/decoder}
connections:
  - {from: front, to: back, width: 64}
keep_out: [CLOCKREGION_X0Y0]
deadline: 5 ms
