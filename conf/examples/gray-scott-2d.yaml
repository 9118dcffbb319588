# Two reacting species: a spot of v grows into a ring.
dimension: 2
domain: [-32, 32]
boundary: periodic
constants: {F: 0.035, k: 0.06}
define:
  spot: exp(-((x - 1)^2 + 2*y^2 + x*y)/40)
equation:
  - u_t = 0.16*laplacian(u) - u*v^2 + F*(1 - u)
  - v_t = 0.08*laplacian(v) + u*v^2 - (F + k)*v
initial: {u: 1 - spot/2, v: spot/4}
time:
  end: 200
