version: 1
description: >-
  Double Mach reflection: a Mach 10 shock meets a wall at 60°.
  Woodward and Colella, J. Comput. Phys. 54 (1984) 115.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 4], y: [0, 1] }
cells: [1600, 400]
endTime: 0.2
constants: { x0: 1/6 }
states:
  shocked: { density: 8, velocityX: 8.25*cos(pi/6), velocityY: -8.25*sin(pi/6), pressure: 116.5 }
  ambient: { density: 1.4, pressure: 1 }
initial:
  - { where: x < x0 + y/sqrt(3), state: shocked }
  - { state: ambient }
boundaries:
  left: { type: inflow, state: shocked }
  right: outflow
  bottom:
    - { where: x < x0, type: inflow, state: shocked }
    - wall
  top:
    - { where: x < x0 + (y + 20*t)/sqrt(3), type: inflow, state: shocked }
    - { type: inflow, state: ambient }
plot: { field: density, range: [1.4, 23] }
