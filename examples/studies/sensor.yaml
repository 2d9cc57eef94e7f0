# Tables 1 and 2 of Gholamipour et al. (2011): area and traffic of the spectrum sensor, cut at four levels.
# Their module tables were not published, so these are our own cuts of the same filters, in LUTs.
name: Spectrum sensor (Tables 1 and 2)
instances:
  - {design: ../spectrum-sensor/design.yaml, level: [0, 1, 2, 3], reuse: 0.3}
solvers: [greedy, hill, search, ilp]
