# A wave whose speed varies along every axis. The last line of the equation is the source that makes
# `wave` solve it.
dimension: 10
domain: [0, 2*pi]
boundary: periodic
define:
  c2: 1 + 0.5*sum(i, cos(x[i])) / d
  wave: sin(sum(i, x[i]) - 3*t) + cos(2*t)*prod(i, 1 + sin(x[i])/2)
equation: >
  u_tt = c2*laplacian(u)
  + diff(wave, t, 2) - c2*laplacian(wave)
initial:
  u: wave
  u_t: diff(wave, t)
time:
  end: 1

exact: wave
