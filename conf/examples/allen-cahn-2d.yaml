# A small disturbance grows into two phases with thin walls between them.
dimension: 2
domain: [0, 2*pi]
boundary: periodic
equation: u_t = 0.005*laplacian(u) + u - u^3
initial: cosh(3*sin(x)) * sinh(sin(y)) / 25
time:
  end: 4

# A pseudo-spectral solution at the end.
exact: {file: data/allen-cahn-t4.npy, time: 4}
