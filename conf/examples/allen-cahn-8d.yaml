# A wave along the diagonal. It solves v_t = d nu v_ss + v - v^3 in s = x1 + ... + x8.
dimension: 8
domain: [0, 2*pi]
boundary: periodic
equation: u_t = 0.05*laplacian(u) + u - u^3
initial: 0.5*sin(sum(i, x[i]))
time:
  end: 1
