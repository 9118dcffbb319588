# u(37) = 356.021 at the end.
dimension: 1
domain: [0, 100]
boundary: neumann
equation: u_t = u_xx + 100*exp(-(x - 37)^2/(2*0.01^2))/(0.01*sqrt(2*pi))
initial: 300
time: {end: 1}
