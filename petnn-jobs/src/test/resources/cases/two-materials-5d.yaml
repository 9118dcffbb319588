# Two materials along one of five axes, and transport along two others.
dimension: 5
domain: [0, 1]
boundary: {default: periodic, x2: neumann}
equation: u_t = diff(if(x2 < 1/3, 1, 4)*u_x2, x2)/20 - u_x1 - u_x4
initial: sin(2*pi*(x1 + x4))*if(x2 < 1/3, 2*cos(1.5*pi*x2), -cos(0.75*pi*(1 - x2)))
time: {end: 1}
exact: exp(-2.25*pi^2*t/20)*sin(2*pi*(x1 + x4 - 2*t))*if(x2 < 1/3, 2*cos(1.5*pi*x2), -cos(0.75*pi*(1 - x2)))
