# Every setting of this run. `petnn run` repeats it.
format_version: 1
name: format-1
method: petnn
dimension: 3
domain: [[0.0, 6.283185307179586], [0.0, 3.141592653589793], [0.0, 3.141592653589793]]
boundary: [periodic, dirichlet, neumann]
constants:
  nu: 0.1
equation: u_t = -u_x + nu*laplacian(u)
initial: sin(x)*sin(y)*cos(z)
exact: exp(-3*nu*t)*sin(x - t)*sin(y)*cos(z)
observables:
  energy: integral(u^2)
conserve: []
bound:
  mu: auto
time:
  end: 0.2
  save_every: 0.1
  scheme: auto
  step: auto
  tolerance: 1.0e-6
network:
  rank: 2
  hidden: [10, 12]
  activation: tanh
  grow: none
update:
  strategy: fixed
  fraction: auto
  count: auto
  always: last-layer
  never: none
solver:
  method: chain
  cutoff: auto
quadrature:
  rule: auto
  points: auto
fit:
  tolerance: 1.0e-6
seed: 0
execution:
  placement: auto
