# Figure 4, left: Heun against RK4, and "w/ first layer" against "vanilla".
problem: problems/transport.yaml
time: {end: 50, save_every: 5}
sweep:
  seed: [1] # The paper has three, which take an hour on two cores.
  cases:
    # Late in a vanilla run the features have drifted too far for 32 points.
    - {name: heun-vanilla, time.scheme: heun, quadrature.points: auto}
    - {name: heun-first-layer, time.scheme: heun, update.always: first-layer}
    - {name: rk4-vanilla, time.scheme: rk4, quadrature.points: auto}
    - {name: rk4-first-layer, time.scheme: rk4, update.always: first-layer}
