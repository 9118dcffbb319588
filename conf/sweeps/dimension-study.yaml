# Error and time against the dimension, for a solution whose rank does not grow with it.
problem: ../examples/heat-100d.yaml
sweep:
  dimension: [5, 10, 20, 50, 100, 200]
  seed: [1, 2]
