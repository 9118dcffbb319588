# A sine-Gordon breather.
dimension: 1
domain: [-25, 25]
boundary: neumann
equation: u_tt = u_xx - sin(u)
initial: {u: 0, u_t: 4*0.8*sech(0.8*x)}
time: {end: 10}
exact: 4*atan(0.8/0.6*sin(0.6*t)*sech(0.8*x))
