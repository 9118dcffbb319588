# An insulating film in a rod. u(0.25) = 0.71127 at the end (finite volumes).
dimension: 1
domain: [0, 1]
boundary: neumann
equation: u_t = diff(0.1*(1 - 0.9999*exp(-((x - 0.37)/0.0005)^8))*u_x, x)
initial: cos(pi*x)
time: {end: 1}
