# u(0.5) = 0.076919 at the end.
dimension: 1
domain: [0, 1]
boundary: dirichlet
equation: u_t = u_xx + 1
initial: 0
time: {end: 0.1}
