# All three kinds of condition, with data, and a nonlinear term that is not zero at the walls.
dimension: 4
domain: [0, 1]
boundary: {default: u = exp(-t)*exp(sum(i, x[i])/2), x2+: u_x2 + u = 1.5*exp(-t)*exp(sum(i, x[i])/2), x3-: u_x3 = 0.5*exp(-t)*exp(sum(i, x[i])/2)}
equation: u_t = laplacian(u) - 2*u + u^2 - exp(-2*t + sum(i, x[i]))
initial: exp(sum(i, x[i])/2)
time: {end: 1}
exact: exp(-t + sum(i, x[i])/2)
