# What arXiv:2403.06084 publishes in its tables and text, and the sweeps that redo it. No value is
# read off a figure.
#
# An exhibit tabulates the column `measure` of metrics.csv at `times`, and draws the `charts`.
# A row's `runs` is SWEEP/CASE, unless nothing here corresponds to it. Its `published` has an error
# for each time, and `seconds` is the paper's run time.
# A claim is about the last errors of its `rows` (default: all), and has one rule:
#   at_most: E   none exceeds E                  band: E    they differ by at most E
#   within: F    they differ by at most F times  below: F   each is at most F times that in `others`
# Where the paper's words give no number, the limit is our reading of them.
format_version: 1
rank_lower_bound: 2
exhibits:
  - title: "Table 1: 2D transport"
    note: >
      Heun at step 1e-3. In brackets, the share of the weights that a step updates. The last row is
      not in the paper: RK4 at step 2e-3, which takes as many stages.
    measure: rel_error
    charts: [rel_error]
    times: [0, 2, 4, 6, 8, 10]
    rows:
      - label: WENO5
        runs: table-1-others/weno5
        published: [0, 5.85e-5, 1.17e-4, 1.75e-4, 2.34e-4, 2.92e-4]
      - label: PINN
        runs: table-1-others/pinn
        published: [3.67e-5, 2.10e-4, 3.28e-4, 3.14e-4, 3.89e-4, 6.87e-4]
      - label: EDNN (1/3)
        runs: table-1-others/ednn-third
        published: [1.14e-4, 1.15e-4, 1.18e-4, 1.23e-4, 1.30e-4, 1.39e-4]
      - label: EDNN (1/2)
        runs: table-1-others/ednn-half
        published: [1.14e-4, 1.15e-4, 1.16e-4, 1.20e-4, 1.30e-4, 1.25e-4]
      - label: EDNN (all)
        runs: table-1-others/ednn-all
        published: [1.14e-4, 1.15e-4, 1.16e-4, 1.17e-4, 1.20e-4, 1.23e-4]
      - label: ETNN (1/3)
        runs: table-1/third
        published: [1.79e-5, 1.91e-5, 2.20e-5, 2.64e-5, 3.07e-5, 3.83e-5]
      - label: ETNN (1/2)
        runs: table-1/half
        published: [1.79e-5, 1.89e-5, 2.00e-5, 2.13e-5, 2.36e-5, 2.66e-5]
      - label: ETNN (all)
        runs: table-1/all
        published: [1.79e-5, 1.96e-5, 2.36e-5, 2.66e-5, 3.24e-5, 3.56e-5]
      - {label: ETNN (1/3) with RK4, runs: table-1/rk4}
    claims:
      - says: A partial update is about as accurate as the full one.
        rows: [ETNN (1/3), ETNN (1/2), ETNN (all)]
        within: 3
      - {says: pETNN beats WENO5., rows: [ETNN (1/3)], others: [WENO5], below: 1}
      - {says: pETNN beats the PINN., rows: [ETNN (1/3)], others: [PINN], below: 1}
      - says: pETNN beats the EDNN at each fraction.
        rows: [ETNN (1/3), ETNN (1/2), ETNN (all)]
        others: [EDNN (1/3), EDNN (1/2), EDNN (all)]
        below: 1

  - title: "Table 2: 3D transport"
    note: The schemes and steps are those of Table 1.
    measure: rel_error
    charts: [rel_error]
    times: [0, 1, 2, 3, 4, 5]
    rows:
      - label: EDNN (1/2)
        runs: table-2-others/ednn-half
        published: [2.87e-4, 9.11e-3, 1.22e-2, 1.72e-2, 2.03e-2, 2.32e-2]
      - label: EDNN (all)
        runs: table-2-others/ednn-all
        published: [2.87e-4, 2.88e-4, 2.87e-4, 2.89e-4, 2.89e-4, 2.91e-4]
      - label: ETNN (1/6)
        runs: table-2/sixth
        published: [3.23e-5, 4.53e-5, 5.87e-5, 7.52e-5, 8.95e-5, 1.04e-4]
      - label: ETNN (1/3)
        runs: table-2/third
        published: [3.23e-5, 3.31e-5, 3.47e-5, 3.70e-5, 3.85e-5, 4.02e-5]
      - label: ETNN (1/2)
        runs: table-2/half
        published: [3.23e-5, 3.26e-5, 3.33e-5, 3.42e-5, 3.54e-5, 3.73e-5]
      - label: ETNN (2/3)
        runs: table-2/two-thirds
        published: [3.23e-5, 3.26e-5, 3.30e-5, 3.38e-5, 3.45e-5, 3.57e-5]
      - label: ETNN (5/6)
        runs: table-2/five-sixths
        published: [3.23e-5, 3.26e-5, 3.31e-5, 3.39e-5, 3.44e-5, 3.56e-5]
      - label: ETNN (all)
        runs: table-2/all
        published: [3.23e-5, 3.27e-5, 3.32e-5, 3.38e-5, 3.49e-5, 3.61e-5]
      - {label: ETNN (1/3) with RK4, runs: table-2/rk4}
    claims:
      - says: A partial update, even of a sixth, is about as accurate as the full one.
        rows: [ETNN (1/6), ETNN (1/3), ETNN (1/2), ETNN (2/3), ETNN (5/6), ETNN (all)]
        within: 3
      - says: pETNN beats the EDNN at each fraction.
        rows: [ETNN (1/2), ETNN (all)]
        others: [EDNN (1/2), EDNN (all)]
        below: 1
      - says: The EDNN is worse with a partial update.
        rows: [EDNN (all)]
        others: [EDNN (1/2)]
        below: 0.5

  - title: "Table 3: space-time TNNs"
    note: >
      2D transport, from Appendix C. Our space-time TNN is trained on a lattice, not on a mesh in t,
      and stands over the better of the paper's two (Δt = 5e-3). The last row is not in the paper.
    measure: rel_error
    charts: [rel_error]
    times: [0, 0.2, 0.4, 0.6, 0.8, 1]
    rows:
      - label: Space-time TNN
        runs: table-3-others/space-time-tnn
        published: [4.45e-4, 2.93e-3, 6.78e-3, 3.00e-2, 3.97e-2, 4.51e-2]
      - label: Space-time TNN (Δt = 1)
        published: [2.09e-2, 0.849, 0.942, 0.855, 0.684, 0.680]
      - label: ETNN (Δt = 5e-3)
        runs: table-3/third
        published: [1.79e-5, 2.46e-5, 4.25e-5, 6.29e-5, 8.24e-5, 9.78e-5]
      - {label: ETNN with RK4, runs: table-3/rk4}
    claims:
      - says: No space-time TNN beats pETNN.
        rows: [ETNN (Δt = 5e-3)]
        others: [Space-time TNN]
        below: 1

  - title: "Figure 3: initial fits"
    note: 3D transport, updating a third. Each fit is run with three sequences of subsets.
    measure: abs_error
    charts: [abs_error]
    times: [0, 1, 5]
    rows:
      - {label: Fit A, runs: initial-fits/a}
      - {label: Fit B, runs: initial-fits/b}
      - {label: Fit C, runs: initial-fits/c}
      - {label: Fit D, runs: initial-fits/d}
    claims:
      - {says: The four curves lie in a band of about 2.5e-5., band: 2.5e-5}

  - title: "Figure 4, left: to t = 50"
    note: 3D transport, updating a third, at step 1e-3.
    measure: abs_error
    charts: [abs_error]
    times: [0, 10, 25, 50]
    rows:
      - {label: "Heun, vanilla", runs: time-50/heun-vanilla}
      - {label: "Heun, first layer", runs: time-50/heun-first-layer}
      - {label: "RK4, vanilla", runs: time-50/rk4-vanilla}
      - {label: "RK4, first layer", runs: time-50/rk4-first-layer}
    claims:
      - says: RK4's error stays of the order of 1e-5.
        rows: ["RK4, vanilla", "RK4, first layer"]
        at_most: 1e-4
      - says: With Heun, always updating the first layer helps.
        rows: ["Heun, first layer"]
        others: ["Heun, vanilla"]
        below: 1
      - says: With RK4, always updating the first layer helps.
        rows: ["RK4, first layer"]
        others: ["RK4, vanilla"]
        below: 1

  - title: "Figure 4, right: to t = 500"
    note: >
      3D transport. The first row updates a third of the weights, as the paper does, with RK4 at
      step 5e-3. The second has petnn's defaults, and so updates the last layer alone.
    measure: abs_error
    charts: [abs_error]
    times: [0, 50, 250, 500]
    rows:
      - {label: First layer, runs: time-500/first-layer}
      - {label: Defaults, runs: time-500/defaults}
    claims:
      - {says: The run stays accurate., rows: [First layer], at_most: 1e-4}
      - {says: So does one with the defaults., rows: [Defaults], at_most: 1e-4}

  - title: "Figure 5: fixed and random subsets"
    note: 3D transport with Algorithm 1 (fixed) and Algorithm 2 (random).
    measure: abs_error
    charts: [abs_error]
    times: [0, 1, 5]
    rows:
      - {label: Fixed 1/3, runs: subsets/fixed-third}
      - {label: Random 1/3, runs: subsets/random-third}
      - {label: Fixed 1/2, runs: subsets/fixed-half}
      - {label: Random 1/2, runs: subsets/random-half}
      - {label: Fixed 1/3 with first layer, runs: subsets/fixed-third-first-layer}
      - {label: Random 1/3 with first layer, runs: subsets/random-third-first-layer}
      - {label: Fixed 1/2 with first layer, runs: subsets/fixed-half-first-layer}
      - {label: Random 1/2 with first layer, runs: subsets/random-half-first-layer}
    claims:
      - says: A random subset always beats a fixed one.
        rows: [Random 1/3, Random 1/2, Random 1/3 with first layer, Random 1/2 with first layer]
        others: [Fixed 1/3, Fixed 1/2, Fixed 1/3 with first layer, Fixed 1/2 with first layer]
        below: 1

  - title: "Figures 6 and 7: Kolmogorov flow"
    note: The error of the vorticity at Re = 40. The paper's times are on an A100.
    measure: rel_error
    charts: [rel_error]
    maps: true
    times: [0, 1, 5, 10]
    rows:
      - {label: "Rank 20, the paper's settings", runs: kolmogorov/paper-20, seconds: 14730}
      - {label: Rank 20, runs: kolmogorov/rank-20, seconds: 14730}
      - {label: Rank 30, runs: kolmogorov/rank-30, seconds: 58758}

  - title: "Figure 8: 10D heat"
    note: RK4 at step 5e-3, updating a third. The paper's times are on an A100.
    measure: rel_error
    charts: [abs_error, rel_error]
    times: [0, 1, 2, 3]
    rows:
      - {label: Rank 5, runs: heat/rank-5, seconds: 4225}
      - {label: Rank 10, runs: heat/rank-10, seconds: 6088}
      - {label: Rank 15, runs: heat/rank-15, seconds: 7580}
      - {label: Rank 20, runs: heat/rank-20, seconds: 11183}
    claims:
      - {says: The errors are small., rows: [Rank 10, Rank 15, Rank 20], at_most: 1e-3}
      - {says: Rank 5 still gives a decent approximation., rows: [Rank 5], at_most: 1e-2}

  - title: "Figure 9, left: 10D transport by fraction"
    note: RK4 at step 1e-3. The paper's times are on an A100.
    measure: rel_error
    charts: [rel_error]
    times: [0, 1, 3, 5]
    rows:
      - {label: 1/4, runs: transport-10d/quarter, seconds: 10853}
      - {label: 1/3, runs: transport-10d/third, seconds: 20295}
      - {label: 1/2, runs: transport-10d/half, seconds: 59729}
    claims:
      - {says: The errors are small., at_most: 1e-3}

  - title: "Figure 9, right: 10D transport by selection rule"
    note: RK4 at step 1e-3, updating a third.
    measure: rel_error
    charts: [rel_error]
    times: [0, 1, 3, 5]
    rows:
      - {label: Vanilla, runs: transport-10d/third}
      - {label: With first layer, runs: transport-10d/first-layer}
      - {label: Without first layer, runs: transport-10d/no-first-layer}
      - {label: Without biases, runs: transport-10d/no-bias}
    claims:
      - {says: The rule makes little difference., within: 3}

  - title: "Figure 10: 10D KdV"
    note: RK4 at step 5e-3, updating so many of each sub-network's 1,330 weights.
    measure: rel_error
    charts: [abs_error, rel_error]
    times: [0, 0.5, 1]
    rows:
      - {label: 200 weights, runs: kdv-10d/weights-200}
      - {label: 400 weights, runs: kdv-10d/weights-400}
      - {label: 600 weights, runs: kdv-10d/weights-600}
    claims:
      - {says: The errors are small., at_most: 1e-3}

  - title: "Figure 11: 20D KdV"
    note: RK4 at step 5e-3, updating so many of each sub-network's 1,640 weights.
    measure: rel_error
    charts: [abs_error, rel_error]
    times: [0, 0.5, 1]
    rows:
      - {label: 200 weights, runs: kdv-20d/weights-200}
      - {label: 400 weights, runs: kdv-20d/weights-400}
      - {label: 600 weights, runs: kdv-20d/weights-600}
    claims:
      - {says: The errors are small., at_most: 1e-3}

  - title: The two solvers
    note: >
      Not in the paper: the first steps of each problem with chain, which the rows above use, and
      with the paper's truncated least squares.
    measure: rel_error
    rows:
      - {label: 2D chain, runs: solvers/2d-chain}
      - {label: 2D truncated, runs: solvers/2d-truncated}
      - {label: 3D chain, runs: solvers/3d-chain}
      - {label: 3D truncated, runs: solvers/3d-truncated}
      - {label: 10D heat chain, runs: solvers-high-d/heat-chain}
      - {label: 10D heat truncated, runs: solvers-high-d/heat-truncated}
      - {label: 10D transport chain, runs: solvers-high-d/transport-chain}
      - {label: 10D transport truncated, runs: solvers-high-d/transport-truncated}
      - {label: 10D KdV chain, runs: solvers-high-d/kdv-10d-chain}
      - {label: 10D KdV truncated, runs: solvers-high-d/kdv-10d-truncated}
      - {label: 20D KdV chain, runs: solvers-high-d/kdv-20d-chain}
      - {label: 20D KdV truncated, runs: solvers-high-d/kdv-20d-truncated}
    claims:
      - says: In 2D and 3D, chain is as accurate as truncated.
        rows: [2D chain, 3D chain]
        others: [2D truncated, 3D truncated]
        below: 2
      - says: In 10D and 20D, chain is as accurate as truncated.
        rows: [10D heat chain, 10D transport chain, 10D KdV chain, 20D KdV chain]
        others: [10D heat truncated, 10D transport truncated, 10D KdV truncated, 20D KdV truncated]
        below: 2

  - title: The two solvers on Kolmogorov flow
    note: The reference has no snapshot so early, so this is the defect of the second step.
    measure: defect
    rows:
      - {label: chain, runs: solvers-high-d/flow-chain}
      - {label: truncated, runs: solvers-high-d/flow-truncated}
    claims:
      - {says: chain is as accurate as truncated., rows: [chain], others: [truncated], below: 2}
