# u(0.5) = 0.474487 at the end.
dimension: 1
domain: [0, 1]
boundary: dirichlet
equation: u_t = u_xx
initial: 1
time: {end: 0.1}
