# A chain of coupled quantum oscillators, each displaced by 1, over one period. In the chain's normal
# modes the packet stays a product of Gaussians, which scripts/gaussian-error compares a run with.
dimension: 64
domain: [-8, 8]
boundary: periodic
define:
  V: sum(i, x[i]^2)/2 + 0.1*sum(i = 1..d-1, x[i]*x[i+1])
equation: I*psi_t = -laplacian(psi)/2 + V*psi
initial: prod(i, exp(-(x[i] - 1)^2/2) / pi^(1/4))
time:
  end: 2*pi
  tolerance: 1e-4
