# A hot wall on one of six axes, against its Fourier series.
dimension: 6
domain: [0, 1]
boundary: {default: neumann, x3-: u = 1, x3+: u = 0}
equation: u_t = laplacian(u)/10
initial: cos(pi*x1)*cos(pi*x5)*sin(pi*x3)
time: {end: 1}
exact: 1 - x3 - sum(n = 1..40, 2/(n*pi)*sin(n*pi*x3)*exp(-(n*pi)^2*t/10)) + exp(-0.3*pi^2*t)*cos(pi*x1)*cos(pi*x5)*sin(pi*x3)
