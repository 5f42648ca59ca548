version: 1
description: >-
  Leblanc's shock tube: the pressure jumps by a factor of 1e9, and the density by 2000.
  As stated by Fan and Wu, arXiv:2409.09632.
equation: { type: euler, gamma: 1.4 }
domain: { x: [-10, 10] }
cells: 6400
endTime: 1e-4
states:
  left: { density: 2, pressure: 1e9 }
  right: { density: 1e-3, pressure: 1 }
initial:
  - { where: x < 0, state: left }
  - { state: right }
plot: { field: density, scale: log }
