# Table 1: 2D transport with pETNN.
problem: problems/transport.yaml
dimension: 2
time: {end: 10, save_every: 1}
sweep:
  cases:
    - {name: third, update.fraction: 1/3}
    - {name: half, update.fraction: 1/2}
    - {name: all, update.strategy: all, update.fraction: null}
    # Not in the paper: as many stages, with a scheme of higher order.
    - {name: rk4, time.scheme: rk4, time.step: 2e-3}
