# A term that is no polynomial, from a start that does not separate.
dimension: 6
domain: [0, 2*pi]
boundary: periodic
equation: u_t = -sin(u)
initial: 1 + sum(i, sin(x[i]))/12
time: {end: 1}
exact: 2*atan(exp(-t)*tan((1 + sum(i, sin(x[i]))/12)/2))
