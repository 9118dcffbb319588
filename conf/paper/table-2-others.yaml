# Table 2: 3D transport with the EDNN, which has the paper's network and chooses its own steps.
problem: ../examples/transport-3d.yaml
method: ednn
time: {end: 5, save_every: 0.5}
solver: {cutoff: 1e-14}
sweep:
  cases:
    - {name: ednn-half, update.fraction: 1/2, time.tolerance: 1e-5}
    - {name: ednn-all, update.strategy: all}
