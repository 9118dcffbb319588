# Figure 11: the 20D KdV-type equation.
problem: problems/kdv.yaml
dimension: 20
sweep:
  cases:
    - {name: weights-200, update.count: 200}
    - {name: weights-400, update.count: 400}
    - {name: weights-600, update.count: 600}
