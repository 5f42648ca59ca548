version: 1
description: >-
  Rayleigh–Taylor instability: gravity points up, and the heavy gas below rises through the light.
  Shi, Zhang and Shu, J. Comput. Phys. 186 (2003) 690.
equation: { type: euler, gamma: 5/3 }
domain: { x: [0, 0.25], y: [0, 1] }
cells: [240, 960]
endTime: 1.95
gravity: [0, 1]
constants:
  nudge: -0.025*cos(8*pi*x)
initial:
  - { where: y < 0.5, state: { density: 2, velocityY: nudge*sqrt(gamma*(2*y + 1)/2), pressure: 2*y + 1 } }
  - { state: { density: 1, velocityY: nudge*sqrt(gamma*(y + 1.5)), pressure: y + 1.5 } }
boundaries:
  left: wall
  right: wall
  bottom: { type: inflow, state: { density: 2, pressure: 1 } }
  top: { type: inflow, state: { density: 1, pressure: 2.5 } }
plot: { field: density, colourMap: red-blue }
