version: 1
description: >-
  Planar Sedov blast: an explosion in cold gas, whose shocks reach x = ±1.44.
  Fan and Wu, arXiv:2409.09632, with the energy shared by the two middle cells.
equation: { type: euler, gamma: 1.4 }
domain: { x: [-2, 2] }
cells: 800
endTime: 0.001
constants:
  blast: 3.2e6
  width: dx*(2 - round(4/dx) % 2)   # the two middle cells, or the one of an odd grid
initial:
  - { where: abs(x) < width/2, state: { density: 1, energy: 1e-12 + blast/width } }
  - { state: { density: 1, energy: 1e-12 } }
plot: { field: density }
