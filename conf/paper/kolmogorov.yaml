# Figures 6 and 7: Kolmogorov flow. At rank 30 the paper's settings would take over 20 minutes, so
# the last two cases leave the widths, the subset and the steps to the solver.
problem: ../examples/kolmogorov.yaml
sweep:
  cases:
    - {name: paper-20, problem: problems/kolmogorov.yaml}
    - {name: rank-20, network.format: sum, network.rank: 20}
    - {name: rank-30, network.format: sum, network.rank: 30}
