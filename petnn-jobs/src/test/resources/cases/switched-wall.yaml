# The hot wall is switched on late. u(0.5) = 0.262756 at the end.
dimension: 1
domain: [0, 1]
boundary: {x-: u = heaviside(t - 0.3), x+: u = 0}
equation: u_t = u_xx
initial: 0
time: {end: 0.4}
