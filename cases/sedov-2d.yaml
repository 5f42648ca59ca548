version: 1
description: >-
  Cylindrical Sedov blast: a quarter of a point explosion in cold gas, whose shock reaches r = 1.
  Fan and Wu, arXiv:2409.09632.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 1.1], y: [0, 1.1] }
cells: [320, 320]
endTime: 1
initial:
  - { where: x < dx and y < dy, state: { density: 1, energy: 0.244816/(dx*dy) } }
  - { state: { density: 1, energy: 1e-12 } }
boundaries: { left: wall, bottom: wall }
plot: { colourMap: inferno }
