# The heat equation with walls held at zero: section 3.3 of arXiv:2403.06084.
dimension: 10
domain: [-1, 1]
boundary: dirichlet
equation: u_t = laplacian(u) / ((d + 3)*pi^2)
initial: sum(k, sin(2*pi*x[k]) * prod(i != k, sin(pi*x[i])))
time:
  end: 3

exact: exp(-t) * sum(k, sin(2*pi*x[k]) * prod(i != k, sin(pi*x[i])))
