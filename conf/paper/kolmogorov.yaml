# Figures 6 and 7: Kolmogorov flow, with the solver's own widths, subset and steps.
problem: ../examples/kolmogorov.yaml
sweep:
  cases:
    - {name: rank-20, network.rank: 20}
    - {name: rank-30, network.rank: 30}
