# The chain of fokker-planck-6d.yaml to nine digits, for which the walls must stand further out.
dimension: 6
domain: [-9, 9]
boundary: dirichlet
equation: >
  u_t = laplacian(u) + sum(i, diff(x[i]*u, x[i]))
  - sum(i = 1..d-1, diff(x[i+1]*u, x[i]) + diff(x[i]*u, x[i+1])) / 4
initial: prod(i, exp(-(x[i] - 0.5)^2 / 2) / sqrt(2*pi))
time:
  end: 1
  tolerance: 1e-9

observables:
  mass: integral(u)
