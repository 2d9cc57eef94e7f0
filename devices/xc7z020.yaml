format: 1
die: xc7z020
family: series7
source: "Project Combine (prjunnamed/prjcombine 588ae5ac, 0BSD)"
parts:
  - {name: xc7z020, idcode: 0x03727093, aliases: [xa7z020, xq7z020, xc7z020i], packages: [clg400, clg484]}
  - {name: xc7z014s, idcode: 0x03728093, packages: [clg400, clg484], limit: {lut: 40600, dsp: 170, bram: 107, source: unverified}}
rows: 3
port: {column: 50, y: 100}
clock_region_first_columns: [0, 34]
columns: ITMMMMBMMDMMMMDMMBLMLMBMMDMMLMLMLKMLBMLMLMLMLLLLLLCLMLMLBMMDMMMMDMMBLMLMTI
holes:
  - {kind: config, columns: [44, 49], y: [50, 149]}
  - {kind: ps, columns: [0, 18], y: [50, 149]}
totals: {slices: 13300, slicem: 4350, dsp: 220, bram: 140, frames: 9996}
last_sites: [SLICE_X113Y149, DSP48_X4Y59, RAMB36_X5Y29]
