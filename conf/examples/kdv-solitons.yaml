# A tall soliton overtakes a short one. The closed form is for the whole line; at the ends of this
# box it stays below 1e-9.
dimension: 1
domain: [-20, 20]
boundary: periodic
define:
  solitons: 12*(3 + 4*cosh(2*x - 8*t) + cosh(4*x - 64*t)) / (3*cosh(x - 28*t) + cosh(3*x - 36*t))^2
equation: u_t + 6*u*u_x + u_xxx = 0
initial: solitons
time:
  start: -0.5
  end: 0.5

exact: solitons
