version: 1
description: >-
  A Mach 5.09 shock turns a corner, and leaves a near vacuum behind it.
  Cockburn and Shu, J. Comput. Phys. 141 (1998) 199.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 13], y: [0, 11] }
cells: [1040, 880]
endTime: 2.3
constants:
  mach: 5.09
  compression: (gamma + 1)*mach^2 / ((gamma - 1)*mach^2 + 2)
states:
  # Its sound speed is 1.
  ambient: { density: gamma, pressure: 1 }
  shocked:
    density: gamma*compression
    velocityX: mach*(1 - 1/compression)
    pressure: (2*gamma*mach^2 - gamma + 1)/(gamma + 1)
initial:
  - { where: x < 0.5, state: shocked }
  - { state: ambient }
solid: x < 1 and y < 6
boundaries:
  left: { type: inflow, state: shocked }
plot: { field: density, colourMap: magma }
