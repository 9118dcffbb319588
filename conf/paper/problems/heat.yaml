# Section 3.3.
problem: ../../examples/heat-10d.yaml
network: {format: sum, rank: 10, hidden: [20, 20, 20]}
update: {strategy: random, fraction: 1/3}
time: {end: 3, save_every: 0.25, scheme: rk4, step: 5e-3}
solver: {cutoff: 1e-10}
