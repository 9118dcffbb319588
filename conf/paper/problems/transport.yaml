# Section 3.1. The paper does not give the rank; its authors' code takes 6.
problem: ../../examples/transport-3d.yaml
network: {format: sum, rank: 6, hidden: [20, 20]}
update: {strategy: random, fraction: 1/3}
time: {end: 5, save_every: 0.5, scheme: heun, step: 1e-3}
solver: {cutoff: 1e-13}
quadrature: {points: 32}
