# A plane wave of the complex Ginzburg-Landau equation.
dimension: 4
domain: [0, 2*pi]
boundary: periodic
equation: u_t = (1 + I)*laplacian(u)/8 + u - (1 + 2*I)*abs(u)^2*u
initial: sqrt(0.5)*exp(I*sum(i, x[i]))
time: {end: 1}
exact: sqrt(0.5)*exp(I*(sum(i, x[i]) - 1.5*t))
