# A heater is on for 5 s of an hour. At the end u = 1.46892 sin x.
dimension: 1
domain: [0, 2*pi]
boundary: periodic
equation: u_t = 1e-4*u_xx + sin(x)*(tanh(5*(t - 1000)) - tanh(5*(t - 1005)))/10
initial: sin(x)
time: {end: 3600}
