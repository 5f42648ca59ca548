version: 1
description: >-
  Sod's shock tube: a rarefaction, a contact and a shock.
  Sod, J. Comput. Phys. 27 (1978) 1.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 1] }
cells: 200
endTime: 0.2
states:
  left: { density: 1, pressure: 1 }
  right: { density: 0.125, pressure: 0.1 }
initial:
  - { where: x < 0.5, state: left }
  - { state: right }
plot: { field: density }
