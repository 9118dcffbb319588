# At the end u(12.566370614359) = 0.54004.
dimension: 1
domain: [0, 32*pi]
boundary: periodic
equation: u_t = -u*u_x - u_xx - u_xxxx
initial: cos(x/16) * (1 + sin(x/16))
time:
  end: 30
