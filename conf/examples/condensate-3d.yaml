# A condensate that is released off the centre of its trap, and sloshes and breathes.
dimension: 3
domain: [-8, 8]
boundary: periodic
constants:
  g: 10
define:
  V: (x^2 + y^2 + z^2)/2
equation: I*psi_t = -laplacian(psi)/2 + V*psi + g*abs(psi)^2*psi
initial: exp(-((x - 1)^2 + y^2 + z^2)/2) / pi^(3/4)
time:
  end: 1

observables:
  atoms: integral(abs(psi)^2)
  energy: integral(sum(i, abs(diff(psi, x[i]))^2)/2 + V*abs(psi)^2 + g*abs(psi)^4/2)
