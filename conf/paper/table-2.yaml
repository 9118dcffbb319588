# Table 2: 3D transport with pETNN.
problem: problems/transport.yaml
sweep:
  cases:
    - {name: sixth, update.fraction: 1/6}
    - {name: third, update.fraction: 1/3}
    - {name: half, update.fraction: 1/2}
    - {name: two-thirds, update.fraction: 2/3}
    - {name: five-sixths, update.fraction: 5/6}
    - {name: all, update.strategy: all, update.fraction: null}
    # Not in the paper: as many stages, with a scheme of higher order.
    - {name: rk4, time.scheme: rk4, time.step: 2e-3}
