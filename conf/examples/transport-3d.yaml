# Transport along the diagonal: section 3.1 of arXiv:2403.06084.
dimension: 3
domain: [-1, 1]
boundary: periodic
equation: u_t + sum(i, diff(u, x[i])) = 0
initial: prod(i, sin(pi*x[i]))
time:
  end: 1

exact: prod(i, sin(pi*(x[i] - t)))
