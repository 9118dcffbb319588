# u(1) = 0.23986 at the end, and no warning is due.
dimension: 1
domain: [-10, 10]
boundary: neumann
equation: u_t = u_xx
initial: (1 - tanh(x/0.05))/2
time: {end: 1}
