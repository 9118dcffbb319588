# A vibrating beam that is simply supported.
dimension: 1
domain: [0, 1]
boundary: {default: [u = 0, u_xx = 0]}
equation: u_tt = -u_xxxx
initial: {u: sin(pi*x), u_t: sin(2*pi*x)}
time: {end: 0.5}
exact: cos(pi^2*t)*sin(pi*x) + sin(4*pi^2*t)*sin(2*pi*x)/(4*pi^2)
