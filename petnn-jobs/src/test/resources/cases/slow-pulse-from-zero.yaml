# At the end u = sin x, and no warning is due.
dimension: 1
domain: [0, 2*pi]
boundary: periodic
equation: u_t = sin(x)*exp(-((t - 5)/0.5)^2)/(0.5*sqrt(pi))
initial: 0
time: {end: 10}
