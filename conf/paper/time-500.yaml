# Figure 4, right. The paper's step would take two million stages.
problem: problems/transport.yaml
time: {end: 500, save_every: 25}
quadrature: {points: auto}
sweep:
  cases:
    - {name: first-layer, update.always: first-layer, time.scheme: rk4, time.step: 5e-3}
    - {name: defaults, problem: ../examples/transport-3d.yaml, network.format: sum}
