# Figure 9: 10D transport with three fractions, and four rules for choosing a third.
problem: problems/transport-10d.yaml
sweep:
  cases:
    - {name: quarter, update.fraction: 1/4}
    - {name: third, update.fraction: 1/3}
    - {name: half, update.fraction: 1/2}
    - {name: first-layer, update.always: first-layer}
    - {name: no-first-layer, update.never: first-layer}
    - {name: no-bias, update.never: bias}
