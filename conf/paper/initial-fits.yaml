# Figure 3: four groups of three runs. A seed gives a run both its initial fit and its subsets.
problem: problems/transport.yaml
sweep:
  cases:
    - {name: a, sweep: {seed: [1, 2, 3]}}
    - {name: b, sweep: {seed: [4, 5, 6]}}
    - {name: c, sweep: {seed: [7, 8, 9]}}
    - {name: d, sweep: {seed: [10, 11, 12]}}
