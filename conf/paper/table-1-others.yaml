# Table 1: 2D transport with the comparison methods. The paper gives no step for its EDNN. A partial
# update needs short ones, over which the subsets' defects cancel. The PINN has a network and windows
# that suit Gauss-Newton training.
problem: ../examples/transport-3d.yaml
dimension: 2
time: {end: 10, save_every: 1}
sweep:
  cases:
    - {name: weno5, method: weno5, quadrature.points: 480, time.step: 1e-3}
    - {name: pinn, method: pinn, network: {hidden: [40, 40], activation: sin}, time.step: 0.5}
    - {name: ednn-third, method: ednn, update.fraction: 1/3, time.scheme: rk4, time.step: 2e-3}
    - {name: ednn-half, method: ednn, update.fraction: 1/2, time.scheme: rk4, time.step: 2e-3}
    - {name: ednn-all, method: ednn, time.tolerance: 1e-7}
