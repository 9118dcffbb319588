# Ten Ornstein-Uhlenbeck particles, of which only the first and the ninth interact. The start is a
# product with zero mean, so neither particle feels the other's mean field: all of the correlation
# must be found from the equation. `plus` and `minus` are the variances of their sum and difference
# over the root of 2.
dimension: 10
domain: [-8, 8]
boundary: dirichlet
equation: >
  u_t = laplacian(u) + sum(i, diff(x[i]*u, x[i])) - (diff(x9*u, x1) + diff(x1*u, x9)) / 2
initial: prod(i, exp(-x[i]^2 / 2) / sqrt(2*pi))
time:
  end: 1

define:
  plus: 2 - exp(-t)
  minus: (2 + exp(-3*t)) / 3
exact: >
  exp(-(x1 + x9)^2 / (4*plus) - (x1 - x9)^2 / (4*minus)) / (2*pi*sqrt(plus*minus))
  * prod(i = 2..d != 9, exp(-x[i]^2 / 2) / sqrt(2*pi))
