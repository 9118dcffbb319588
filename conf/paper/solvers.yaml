# A hundred steps of the 2D and 3D experiments with chain and with the paper's truncated least squares.
problem: problems/transport.yaml
time: {end: 0.1, save_every: 0.1}
sweep:
  cases:
    - {name: 2d-chain, dimension: 2}
    - {name: 2d-truncated, dimension: 2, solver.method: truncated}
    - {name: 3d-chain}
    - {name: 3d-truncated, solver.method: truncated}
