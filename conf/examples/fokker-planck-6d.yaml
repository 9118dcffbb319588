# The density of dX_i = (-X_i + (X_{i-1} + X_{i+1})/4) dt + sqrt(2) dW_i, from N(0.5, I).
# The solution is a correlated Gaussian, with which scripts/gaussian-error compares a run.
dimension: 6
domain: [-7, 7]
boundary: dirichlet
equation: >
  u_t = laplacian(u) + sum(i, diff(x[i]*u, x[i]))
  - sum(i = 1..d-1, diff(x[i+1]*u, x[i]) + diff(x[i]*u, x[i+1])) / 4
initial: prod(i, exp(-(x[i] - 0.5)^2 / 2) / sqrt(2*pi))
time:
  end: 1

observables:
  mass: integral(u)
  mean1: integral(x[1]*u) / integral(u)
conserve: [mass]
