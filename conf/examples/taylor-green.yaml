# The Taylor-Green vortex. Initial and exact give the vorticity.
dimension: 2
domain: [0, 2*pi]
boundary: periodic
equation: navier-stokes
reynolds: 40
initial: 2*sin(x)*sin(y)
time:
  end: 5

exact: 2*sin(x)*sin(y) * exp(-2*t/40)
