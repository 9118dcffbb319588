# Transport with another speed on every axis: section 3.4 of arXiv:2403.06084.
dimension: 10
domain: [-1, 1]
boundary: periodic
equation: u_t = -sum(i, 0.2*i*diff(u, x[i]))
initial: sum(k, cos(pi*x[k]) * prod(i != k, sin(pi*x[i])))
time:
  end: 5

exact: sum(k, cos(pi*(x[k] - 0.2*k*t)) * prod(i != k, sin(pi*(x[i] - 0.2*i*t))))
