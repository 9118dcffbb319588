# Two waves that decay at different rates, the slower by a factor e. The volume of the box is
# (2 pi)^1000, so norms and products need their exponents carried apart.
dimension: 1000
domain: [0, 2*pi]
boundary: periodic
equation: u_t = laplacian(u) / d
initial: prod(i, sin(x[i] + i)) + cos(2*x[1]) * prod(i != 1, cos(x[i] + i))
time:
  end: 1

exact: >
  exp(-t) * prod(i, sin(x[i] + i))
  + exp(-(d + 3)*t/d) * cos(2*x[1]) * prod(i != 1, cos(x[i] + i))
