# A cubic reaction. The last three lines of the equation are the source that makes a decaying,
# travelling wave the solution.
dimension: 10
domain: [-1, 1]
boundary: periodic
constants:
  nu: 0.01
equation: >
  u_t = nu*laplacian(u) + u - u^3
  + (nu*d*pi^2 - 3/2) * 2*exp(-t/2) * prod(i, sin(pi*(x[i] - t/2)))
  - pi*exp(-t/2) * sum(k, cos(pi*(x[k] - t/2)) * prod(i != k, sin(pi*(x[i] - t/2))))
  + (2*exp(-t/2) * prod(i, sin(pi*(x[i] - t/2))))^3
initial: 2*prod(i, sin(pi*x[i]))
time:
  end: 1

exact: 2*exp(-t/2) * prod(i, sin(pi*(x[i] - t/2)))
