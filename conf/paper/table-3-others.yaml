# Table 3 (Appendix C): 2D transport with a space-time TNN on the one window [0, 1].
problem: ../examples/transport-3d.yaml
dimension: 2
method: space-time-tnn
time: {end: 1, save_every: 0.2, step: 1}
fit: {tolerance: 1e-5}
sweep:
  cases:
    - {name: space-time-tnn}
