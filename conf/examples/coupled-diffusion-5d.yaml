# Diffusion between cold walls, with a sink that couples neighbouring axes. It is stiff, and its
# solution does not separate. The last line of the equation is the source that makes `wave` solve it.
dimension: 5
domain: [0, 1]
boundary: dirichlet
define:
  sink: 4*sum(i = 1..d-1, x[i]*x[i+1])
  wave: prod(i, sin(pi*x[i])) * (1 + sin(3*t)*sin(sum(i, x[i]) - 2*t))
equation: >
  u_t = laplacian(u) - sink*u
  + diff(wave, t) - laplacian(wave) + sink*wave
initial: wave
time:
  end: 1

exact: wave
