# Heat capacity and conductivity both jump. A mode is the cosine of the travel time.
dimension: 1
domain: [0, 1]
boundary: neumann
define: {k: "if(x < 0.5, 1, 0.25)", c: "if(x < 0.5, 1, 4)", s: "if(x < 0.5, x, 0.5 + 4*(x - 0.5))"}
equation: c*u_t = diff(k*u_x, x)
initial: cos(pi*s/2.5)
exact: exp(-(pi/2.5)^2*t)*cos(pi*s/2.5)
time: {end: 0.5}
