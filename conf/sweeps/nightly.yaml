# Linear, nonlinear and flow problems, for scripts/nightly. The long examples stop early.
sweep:
  cases:
    - problem: ../examples/transport-3d.yaml
    - {name: transport-10d, problem: ../examples/transport-10d.yaml, time.end: 1}
    - {name: heat-10d, problem: ../examples/heat-10d.yaml, time.end: 1}
    - problem: ../examples/heat-100d.yaml
    - problem: ../examples/kdv-10d.yaml
    - problem: ../examples/burgers-1d.yaml
    - problem: ../examples/reaction-diffusion-10d.yaml
    - problem: ../examples/allen-cahn-2d.yaml
    - problem: ../examples/taylor-green.yaml
