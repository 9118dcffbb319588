# Figure 3: four initial fits, each with three sequences of subsets.
problem: problems/transport.yaml
sweep:
  seed: [1, 2, 3]
  cases:
    - {name: a, fit.seed: 11}
    - {name: b, fit.seed: 12}
    - {name: c, fit.seed: 13}
    - {name: d, fit.seed: 14}
