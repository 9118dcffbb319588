# Every setting of this run. `petnn run` repeats it.
format_version: 2
name: stored-train
method: petnn
dimension: 2
domain: [[0.0, 6.283185307179586], [0.0, 1.0]]
boundary:
  x: periodic
  y: [psi_y = 0, u_y = w_y]
define:
  w: exp(-t)*cos(y)
equation: [I*psi_t = -laplacian(psi), u_t = laplacian(u)]
initial:
  psi: exp(I*(x - t))
  u: w
observables:
  overlap: integral(exp(-I*x)*psi)
conserve: []
bound:
  mu: auto
time:
  start: 0.1
  end: 0.2
  save_every: 0.1
  scheme: auto
  step: auto
  tolerance: 1.0e-6
network:
  rank: auto
  hidden: auto
  activation: tanh
  grow: auto
  format: train
update:
  strategy: auto
  fraction: auto
  count: auto
  always: auto
  never: none
solver:
  method: chain
  cutoff: auto
  segments: auto
quadrature:
  rule: auto
  points: auto
fit:
  tolerance: 1.0e-6
  seed: auto
seed: 0
execution:
  placement: auto
