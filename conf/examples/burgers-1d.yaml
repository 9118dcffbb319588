# Viscous Burgers: a sawtooth with a steep front, carried along at speed 1. The closed form is the
# Cole-Hopf transform of a row of heat kernels; those that are left out are below 1e-15.
dimension: 1
domain: [-pi, pi]
boundary: periodic
constants:
  nu: 0.05
equation: u_t + u*u_x = nu*u_xx
initial: >
  1 + sum(k = -2..2, (x - 2*pi*k) * exp(-(x - 2*pi*k)^2 / (12*nu)))
  / sum(k = -2..2, 3*exp(-(x - 2*pi*k)^2 / (12*nu)))
time:
  end: 1

exact: >
  1 + sum(k = -2..2, (x - t - 2*pi*k) * exp(-(x - t - 2*pi*k)^2 / (4*nu*(t + 3))))
  / sum(k = -2..2, (t + 3) * exp(-(x - t - 2*pi*k)^2 / (4*nu*(t + 3))))
