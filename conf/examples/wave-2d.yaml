# A rectangular drum: two of its modes, one plucked and one struck.
dimension: 2
domain: [[0, 1], [0, 2]]
boundary: dirichlet
equation: u_tt = laplacian(u)
initial:
  u: sin(pi*x)*sin(pi*y)
  u_t: 5*pi*sin(3*pi*x)*sin(4*pi*y)
time:
  end: 2

exact: cos(sqrt(2)*pi*t)*sin(pi*x)*sin(pi*y) + sin(5*pi*t)*sin(3*pi*x)*sin(4*pi*y)
