# The rank that 10D heat needs. Its solution is a sum of ten products, so the lower ranks can only
# approximate it, and their members end with a warning that says so.
problem: ../examples/heat-10d.yaml
time:
  end: 1
sweep:
  network.rank: [5, 10, 15, 20]
  seed: [1, 2, 3]
