# Tables 3 and 4 of Gholamipour et al. (2011): area and traffic of random 30 x 20 instances.
name: Synthetic filters (Tables 3 and 4)
instances:
  - {group: p <= 0.3, generator: {rows: 30, modes: 20, split: [0.1, 0.2, 0.3], seeds: 5}}
  - {group: 0.3 < p <= 0.6, generator: {rows: 30, modes: 20, split: [0.4, 0.5, 0.6], seeds: 5}}
  - {group: 0.6 < p <= 1, generator: {rows: 30, modes: 20, split: [0.7, 0.8, 0.9, 1.0], seeds: 5}}
solvers: [greedy, hill, search, ilp]
time_limit: 60 s
