# Figure 4, right. The paper's step would take 500,000 steps, so the solver chooses its own.
problem: problems/transport.yaml
time: {end: 500, save_every: 50, scheme: auto, step: auto}
solver: {cutoff: auto}
quadrature: {points: auto}
sweep:
  cases:
    - {name: first-layer, update.always: first-layer}
    - {name: last-layer, update.strategy: fixed, update.fraction: null, update.always: last-layer}
