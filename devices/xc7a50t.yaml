format: 1
die: xc7a50t
family: series7
source: "Project Combine (prjunnamed/prjcombine 588ae5ac, 0BSD)"
parts:
  - {name: xc7a50t, idcode: 0x0362C093, aliases: [xa7a50t, xq7a50t, xc7a50ti, xc7a50tl], packages: [cpg236, csg324, csg325, fgg484, ftg256]}
  - {name: xc7a35t, idcode: 0x0362D093, aliases: [xa7a35t, xc7a35ti, xc7a35tl], packages: [cpg236, csg324, csg325, fgg484, ftg256], limit: {lut: 20800, dsp: 90, bram: 50, source: unverified}}
  - {name: xc7a15t, idcode: 0x0362E093, aliases: [xa7a15t, xc7a15ti, xc7a15tl], packages: [cpg236, csg324, csg325, fgg484, ftg256], limit: {lut: 10400, dsp: 45, bram: 25, source: unverified}}
  - {name: xc7s50, idcode: 0x0362F093, aliases: [xa7s50], packages: [csga324, fgga484, ftgb196]}
rows: 3
port: {column: 18, y: 50}
clock_region_first_columns: [0, 24]
columns: ITLMLMBMMDMMLLLLLLCLMLMKLMLMLMBLMMDMMBLMLMTI
transceiver_ends_row: {2: 37}
holes:
  - {kind: config, columns: [12, 17], y: [0, 99]}
  - {kind: gt, columns: [37, 43], y: [100, 149]}
  - {kind: pcie, columns: [27, 30], y: [100, 124]}
totals: {slices: 8150, slicem: 2400, dsp: 120, bram: 75, frames: 5408}
last_sites: [SLICE_X65Y149, DSP48_X1Y59, RAMB36_X2Y29]
