# u(1) = 0.19688 at the end (finite volumes), and the mass stays 1.
dimension: 1
domain: [-10, 10]
boundary: dirichlet
equation: u_t = diff(diff(abs(x), x)*u, x) + u_xx
initial: exp(-x^2/2)/sqrt(2*pi)
time: {end: 0.5}
