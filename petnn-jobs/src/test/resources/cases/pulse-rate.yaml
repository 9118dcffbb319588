# A short burst of decay. At the end u = exp(-2) sin x.
dimension: 1
domain: [0, 2*pi]
boundary: periodic
equation: u_t = 0.01*u_xx - u*exp(-((t - 43.7)/0.02)^2)/(0.02*sqrt(pi))
initial: sin(x)
time: {end: 100}
