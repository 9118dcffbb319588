# A square plate: one side is held hot, the opposite one loses heat, and two are insulated.
dimension: 2
domain: [0, 1]
boundary:
  default: neumann
  x-: u = 1 + cos(pi*y)
  x+: u_x + 2*u = 0
equation: u_t = laplacian(u)
initial: 0
time: {end: 0.1}
