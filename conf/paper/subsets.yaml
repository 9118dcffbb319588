# Figure 5: a fixed subset (Algorithm 1) against a new one at each step (Algorithm 2).
problem: problems/transport.yaml
sweep:
  seed: [1, 2, 3]
  cases:
    - {name: fixed-third, update: {strategy: fixed, fraction: 1/3}}
    - {name: fixed-third-first-layer, update: {strategy: fixed, fraction: 1/3, always: first-layer}}
    - {name: fixed-half, update: {strategy: fixed, fraction: 1/2}}
    - {name: fixed-half-first-layer, update: {strategy: fixed, fraction: 1/2, always: first-layer}}
    - {name: random-third, update: {strategy: random, fraction: 1/3}}
    - {name: random-third-first-layer, update: {strategy: random, fraction: 1/3, always: first-layer}}
    - {name: random-half, update: {strategy: random, fraction: 1/2}}
    - {name: random-half-first-layer, update: {strategy: random, fraction: 1/2, always: first-layer}}
