# Section 3.2.
problem: ../../examples/kolmogorov.yaml
network: {format: sum, rank: 20, hidden: [30, 30]}
update: {strategy: random, fraction: 1/2}
time: {scheme: rk4, step: 5e-3}
