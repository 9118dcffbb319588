# Two unknowns with different conditions at the same walls.
dimension: 3
domain: [0, 1]
boundary: {default: [u = 0, v_x = 0], y: periodic, z: periodic}
equation: [u_t = laplacian(u)/50 + v_x, v_t = laplacian(v)/50 + u_x]
initial: {u: sin(pi*x)*sin(2*pi*(y + z)), v: 0}
time: {end: 1}
exact: {u: exp(-9*pi^2*t/50)*cos(pi*t)*sin(pi*x)*sin(2*pi*(y + z)), v: exp(-9*pi^2*t/50)*sin(pi*t)*cos(pi*x)*sin(2*pi*(y + z))}
