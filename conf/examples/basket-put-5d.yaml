# A European put on a basket of five correlated assets, with strike, expiry and spots 1. The axes are
# the principal axes of the logarithmic prices at expiry, in standard deviations and without their
# drift: row i of B gives asset i, and B B' is the covariance. The price today is
# u(0, 0, 0, 0, 0) = 0.175837, by quasi-Monte Carlo.
dimension: 5
domain: [-4, 4]
boundary: neumann
constants:
  r: 0.05
  sigma: [0.518, 0.648, 0.623, 0.570, 0.530]
  w: [0.381, 0.065, 0.057, 0.270, 0.227]
  B: [0.488602, 0.022126, 0.069382, 0.130600, 0.085042,
      0.584119, -0.155204, -0.233622, -0.005968, 0.002297,
      0.552224, 0.277427, -0.064064, -0.043830, -0.013659,
      0.540420, -0.059016, 0.123248, 0.050286, -0.107908,
      0.481681, -0.086077, 0.148095, -0.131410, 0.047677]
equation: u_t + laplacian(u)/2 - r*u = 0
initial: max(1 - sum(i, w[i]*exp(r - sigma[i]^2/2 + sum(k, B[5*(i - 1) + k]*x[k]))), 0)
time: {start: 1, end: 0, save_every: 1, tolerance: 1e-3}
