# u(37) = 1.28209 at the end.
dimension: 1
domain: [0, 100]
boundary: neumann
equation: u_t = u_xx
initial: 1 + exp(-(x - 37)^2/(2*0.01^2))/(0.01*sqrt(2*pi))
time: {end: 1}
