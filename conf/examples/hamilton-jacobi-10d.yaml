# Viscous Hamilton-Jacobi. The Cole-Hopf transform turns it into the heat equation, which gives `exact`.
dimension: 10
domain: [0, 2*pi]
boundary: periodic
constants:
  nu: 0.5
equation: u_t + sum(i, diff(u, x[i])^2) / 2 = nu*laplacian(u)
initial: -2*nu*log(2 + 1.5*sum(i, cos(x[i])) / d)
time:
  end: 1

exact: -2*nu*log(2 + 1.5*exp(-nu*t)*sum(i, cos(x[i])) / d)
