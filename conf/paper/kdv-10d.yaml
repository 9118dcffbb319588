# Figure 10: the 10D KdV-type equation.
problem: problems/kdv.yaml
dimension: 10
sweep:
  cases:
    - {name: weights-200, update.count: 200}
    - {name: weights-400, update.count: 400}
    - {name: weights-600, update.count: 600}
