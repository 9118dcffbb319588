# Barenblatt's solution, inside its support.
dimension: 1
domain: [-1, 1]
boundary: u = (1 - x^2/(12*(t+1)^(2/3)))/(t+1)^(1/3)
equation: u_t = diff(u^2, x, 2)
initial: 1 - x^2/12
time: {end: 2}
exact: (1 - x^2/(12*(t+1)^(2/3)))/(t+1)^(1/3)
