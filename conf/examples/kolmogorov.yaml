# Kolmogorov flow: section 3.2 of arXiv:2403.06084. The data are a pseudo-spectral run's vorticity
# at t = 0, 1, ..., 10.
dimension: 2
domain: [0, 2*pi]
boundary: periodic
equation: navier-stokes
reynolds: 40
forcing: [sin(4*y), 0]
initial: {file: data/kolmogorov-re40.npy, index: [0]}
time:
  end: 10

exact: {file: data/kolmogorov-re40.npy, index: [0], every: 1}
