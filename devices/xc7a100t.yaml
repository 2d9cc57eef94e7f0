format: 1
die: xc7a100t
family: series7
source: "Project Combine (prjunnamed/prjcombine 588ae5ac, 0BSD)"
parts:
  - {name: xc7a100t, idcode: 0x03631093, aliases: [xa7a100t, xq7a100t, xc7a100ti, xc7a100tl], packages: [csg324, fgg484, fgg676, ftg256]}
  - {name: xc7a75t, idcode: 0x03632093, aliases: [xa7a75t, xc7a75ti, xc7a75tl], packages: [csg324, fgg484, fgg676, ftg256], limit: {lut: 47200, dsp: 180, bram: 105, source: unverified}}
rows: 4
port: {column: 18, y: 100}
clock_region_first_columns: [0, 32]
columns: ITLMLMBMMDMMLLLLLLCLMLMLMLMLMLMKLMMDMMBMLMLMBLMMDMMBLMLMTI
transceiver_ends_row: {0: 51, 3: 51}
holes:
  - {kind: config, columns: [12, 17], y: [50, 149]}
  - {kind: gt, columns: [51, 57], y: [0, 49]}
  - {kind: gt, columns: [51, 57], y: [150, 199]}
  - {kind: pcie, columns: [41, 44], y: [150, 174]}
totals: {slices: 15850, slicem: 4750, dsp: 240, bram: 135, frames: 9448}
last_sites: [SLICE_X89Y199, DSP48_X2Y79, RAMB36_X3Y39]
