# A mixture separates into two phases.
dimension: 2
domain: [0, 8*pi]
boundary: periodic
equation: u_t = laplacian(u^3 - u - laplacian(u))
initial: 0.1*cos(x/2)*cos(3*y/4) + 0.05*sin(3*x/4 + y/4) + 0.05*cos(x/4 - y/2)
time:
  end: 20

observables:
  mass: integral(u)
  energy: integral((u^2 - 1)^2/4 + (u_x^2 + u_y^2)/2)
