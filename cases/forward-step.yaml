version: 1
description: >-
  Mach 3 wind tunnel with a step.
  Woodward and Colella, J. Comput. Phys. 54 (1984) 115, with no special treatment of the corner.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 3], y: [0, 1] }
cells: [960, 320]
endTime: 4
states:
  wind: { density: 1.4, velocityX: 3, pressure: 1 }
initial:
  - { state: wind }
solid: x > 0.6 and y < 0.2
boundaries:
  left: { type: inflow, state: wind }
  bottom: wall
  top: wall
