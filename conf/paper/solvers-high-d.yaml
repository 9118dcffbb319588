# Two steps of the large experiments with both solvers. Here truncated takes seconds a stage.
problem: problems/heat.yaml
time: {end: 0.01, save_every: 0.01}
sweep:
  cases:
    - {name: heat-chain}
    - {name: heat-truncated, solver.method: truncated}
    - {name: transport-chain, problem: problems/transport-10d.yaml, time.end: 0.002}
    - name: transport-truncated
      problem: problems/transport-10d.yaml
      time.end: 0.002
      solver.method: truncated
    - {name: kdv-10d-chain, problem: problems/kdv.yaml}
    - {name: kdv-10d-truncated, problem: problems/kdv.yaml, solver.method: truncated}
    - {name: kdv-20d-chain, problem: problems/kdv.yaml, dimension: 20}
    - {name: kdv-20d-truncated, problem: problems/kdv.yaml, dimension: 20, solver.method: truncated}
    - {name: flow-chain, problem: problems/kolmogorov.yaml, solver.cutoff: 1e-10}
    - name: flow-truncated
      problem: problems/kolmogorov.yaml
      solver: {method: truncated, cutoff: 1e-10}
