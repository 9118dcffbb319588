# Table 2: 3D transport with the EDNN. A partial update needs short steps, as in Table 1.
problem: ../examples/transport-3d.yaml
method: ednn
time: {end: 5, save_every: 0.5}
sweep:
  cases:
    - {name: ednn-half, update.fraction: 1/2, time.scheme: rk4, time.step: 5e-3}
    - {name: ednn-all, update.strategy: all, solver.cutoff: 1e-14}
