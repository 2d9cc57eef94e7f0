# The five-standard matched-filter spectrum sensor of Gholamipour et al. (2011), with their lengths and widths.
# Only the CDMA2000 1x taps are the standard's own table. The other four are designed here, and the 3x filter
# is a stand-in for a table that we have no source for.
name: sensor
device: xc7z020clg400-1
input_width: 12
coefficient_width: 12
clock: 200 MHz
modes:
  - name: cdma2000_3x
    design: {kind: lowpass, taps: 108, cutoff: 0.13, transition: 0.025, gain: 3.8}
  - name: cdma2000_1x
    file: cdma2000-1x.txt
  - name: wcdma
    design: {kind: root-raised-cosine, taps: 31, rolloff: 0.22, samples_per_symbol: 4}
  - name: gsm
    design: {kind: gaussian, taps: 33, bt: 0.3, samples_per_symbol: 8}
  - name: wifi_b
    design: {kind: raised-cosine, taps: 40, rolloff: 0.35, samples_per_symbol: 4}
