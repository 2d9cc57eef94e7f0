# Möller's ten 41-tap low-pass filters. The peak of 32768 needs 17 bits, and alt3 is not symmetric as printed.
name: moeller
device: xc7z020clg400-1
input_width: 16
modes:
  - file: bank.csv  # no name, so each of its rows is a mode
