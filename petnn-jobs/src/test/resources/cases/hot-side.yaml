# A plate with one hot side, in its steady state. By symmetry u(0.5, 0.5) = 0.25000.
dimension: 2
domain: [0, 1]
boundary: {default: dirichlet, y+: u = 1}
equation: u_t = laplacian(u)
initial: 0
time: {end: 2}
