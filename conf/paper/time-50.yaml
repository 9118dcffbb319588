# Figure 4, left: Heun against RK4, and "w/ first layer" against "vanilla".
problem: problems/transport.yaml
time: {end: 50, save_every: 5}
sweep:
  seed: [1] # The paper has three, which take an hour on two cores.
  cases:
    - {name: heun-vanilla, time.scheme: heun}
    - {name: heun-first-layer, time.scheme: heun, update.always: first-layer}
    - {name: rk4-vanilla, time.scheme: rk4}
    - {name: rk4-first-layer, time.scheme: rk4, update.always: first-layer}
