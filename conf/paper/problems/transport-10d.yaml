# Section 3.4. The paper does not give the rank; its authors' code takes 10.
problem: ../../examples/transport-10d.yaml
network: {format: sum, rank: 10, hidden: [20, 20]}
update: {strategy: random, fraction: 1/3}
time: {end: 5, save_every: 0.5, scheme: rk4, step: 1e-3}
solver: {cutoff: 1e-12}
quadrature: {points: 32}
