# A bright soliton of the Gross-Pitaevskii equation, moving at speed 2.
dimension: 1
domain: [-25, 25]
boundary: periodic
define:
  soliton: sech(x + 5 - 2*t) * exp(I*(2*x - 3*t/2))
equation: I*psi_t = -psi_xx/2 - abs(psi)^2*psi
initial: soliton
time:
  end: 5

exact: soliton
