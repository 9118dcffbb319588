# Section 3.5. The paper's counts of weights imply a rank of d. It gives no scheme, step or end.
problem: ../../examples/kdv-10d.yaml
network: {format: sum, rank: d, hidden: [30, 30]}
update: {strategy: random, count: 200}
time: {end: 1, save_every: 0.1, scheme: rk4, step: 5e-3}
solver: {cutoff: 1e-9}
quadrature: {points: 32}
