# At the end u = sin x.
dimension: 1
domain: [0, 2*pi]
boundary: periodic
equation: u_t = sin(x)*exp(-((t - 43.7)/0.1)^2)/(0.1*sqrt(pi))
initial: 0
time: {end: 100}
