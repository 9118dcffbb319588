# Table 1: 2D transport with the comparison methods. The EDNN has the paper's network and chooses
# its own steps. The PINN has a network and windows that suit Gauss-Newton training.
problem: ../examples/transport-3d.yaml
dimension: 2
time: {end: 10, save_every: 1}
sweep:
  cases:
    - {name: weno5, method: weno5, quadrature.points: 480, time.step: 1e-3}
    - {name: pinn, method: pinn, network: {hidden: [40, 40], activation: sin}, time.step: 0.5}
    - {name: ednn-third, method: ednn, update.fraction: 1/3}
    - {name: ednn-half, method: ednn, update.fraction: 1/2}
    - {name: ednn-all, method: ednn}
