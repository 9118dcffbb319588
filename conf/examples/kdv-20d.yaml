# A linear dispersive equation with a source: section 3.5 of arXiv:2403.06084.
dimension: 20
domain: [-1, 1]
boundary: periodic
equation: >
  u_t + sum(i, diff(u, x[i], 3)) / pi^3
  = -exp(-t) * (prod(i, sin(pi*x[i])) + sum(k, cos(pi*x[k]) * prod(i != k, sin(pi*x[i]))))
initial: prod(i, sin(pi*x[i]))
time:
  end: 1

exact: exp(-t) * prod(i, sin(pi*x[i]))
