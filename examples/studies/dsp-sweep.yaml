# Table 5 of Gholamipour et al. (2011): the area left in the fabric as the DSP budget grows.
name: DSP budget (Table 5)
instances:
  - {design: ../spectrum-sensor/design.yaml, level: [0, 1, 2, 3], reuse: 0.3}
solvers: [hill, search, ilp]
dsp: [0, 10, 20, 50]
time_limit: 10 s
