# A release that is narrow along two of four axes.
dimension: 4
domain: [-10, 10]
boundary: neumann
equation: u_t = laplacian(u)
initial: exp(-(x2 - 1)^2/0.0004 - x4^2/0.0004)*(2 + cos(pi*x1/10))
time: {end: 0.5}
exact: 0.0004/(0.0004 + 4*t)*exp(-((x2 - 1)^2 + x4^2)/(0.0004 + 4*t))*(2 + exp(-pi^2*t/100)*cos(pi*x1/10))
