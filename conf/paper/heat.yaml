# Figure 8: the 10D heat equation. Rank 5 is below that of the formula.
problem: problems/heat.yaml
sweep:
  cases:
    - {name: rank-5, network.rank: 5}
    - {name: rank-10, network.rank: 10}
    - {name: rank-15, network.rank: 15}
    - {name: rank-20, network.rank: 20}
