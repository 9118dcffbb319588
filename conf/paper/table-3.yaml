# Table 3 (Appendix C): 2D transport with pETNN at a longer step. The paper gives no fraction.
problem: problems/transport.yaml
dimension: 2
time: {end: 1, save_every: 0.2, step: 5e-3}
sweep:
  cases:
    - {name: third, update.fraction: 1/3}
    # Not in the paper.
    - {name: rk4, time.scheme: rk4}
