version: 1
description: >-
  Blast waves: two strong shocks collide between walls.
  Woodward and Colella, J. Comput. Phys. 54 (1984) 115.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 1] }
cells: 800
endTime: 0.038
states:
  left: { density: 1, pressure: 1000 }
  middle: { density: 1, pressure: 0.01 }
  right: { density: 1, pressure: 100 }
initial:
  - { where: x < 0.1, state: left }
  - { where: x < 0.9, state: middle }
  - { state: right }
boundaries: { left: wall, right: wall }
plot: { field: density }
