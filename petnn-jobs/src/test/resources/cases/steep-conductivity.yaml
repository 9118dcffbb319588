# u(0.25) = 0.52510 at the end (finite volumes), and the integral of u stays 0.
dimension: 1
domain: [0, 1]
boundary: neumann
equation: u_t = diff((0.055 + 0.045*tanh((x - 0.4)/0.0005))*u_x, x)
initial: cos(pi*x)
time: {end: 1}
