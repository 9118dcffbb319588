# The ground state of a trapped condensate, by imaginary time. Subtracting the chemical potential
# keeps the norm at 1.
dimension: 3
domain: [-7, 7]
boundary: periodic
constants:
  g: 10
define:
  V: (x^2 + y^2 + z^2)/2
  mu: integral(sum(i, diff(u, x[i])^2)/2 + V*u^2 + g*u^4) / integral(u^2)
equation: u_t = laplacian(u)/2 - V*u - g*u^3 + mu*u
initial: exp(-(x^2 + y^2 + z^2)/2) / pi^(3/4)
time:
  end: 8

observables:
  chemical_potential: mu
