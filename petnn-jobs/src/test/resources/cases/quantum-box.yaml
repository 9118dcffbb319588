# A particle in a box.
dimension: 2
domain: [0, 1]
boundary: dirichlet
equation: I*u_t = -laplacian(u)/2
initial: sin(pi*x)*sin(pi*y) + I*sin(2*pi*x)*sin(3*pi*y)
time: {end: 0.5}
exact: exp(-I*pi^2*t)*sin(pi*x)*sin(pi*y) + I*exp(-I*6.5*pi^2*t)*sin(2*pi*x)*sin(3*pi*y)
