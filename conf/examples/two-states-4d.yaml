# A molecule with four modes and two electronic states, which cross at a conical intersection. The
# packet starts on the upper state. x1 couples the states, and the other modes tune their gap.
dimension: 4
domain: [-8, 8]
boundary: periodic
constants:
  w: [0.9, 0.7, 1.0, 1.2]
  kappa: [0, 0.3, -0.2, 0.15]
define:
  V: sum(i, w[i]*x[i]^2)/2
  gap: 0.4 + sum(i, kappa[i]*x[i])
equation:
  - I*a_t = -sum(i, w[i]*diff(a, x[i], 2))/2 + (V - gap)*a + 0.3*x1*b
  - I*b_t = -sum(i, w[i]*diff(b, x[i], 2))/2 + (V + gap)*b + 0.3*x1*a
initial: {a: 0, b: "prod(i, exp(-x[i]^2/2) / pi^(1/4))"}
time:
  end: 4

observables:
  upper: integral(abs(b)^2)
