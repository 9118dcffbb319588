# A square membrane, fixed at its edges and released from a bump.
dimension: 2
domain: [0, 1]
boundary: dirichlet
equation: u_tt = laplacian(u)
initial: {u: exp(-150*((x - 0.4)^2 + (y - 0.45)^2)), u_t: 0}
time: {end: 0.75, save_every: 0.25}
