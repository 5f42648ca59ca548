version: 1
description: >-
  Density wave: a sine carried once around at constant pressure, for measuring the order of accuracy.
  Fan and Wu, arXiv:2409.09632.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 2] }
cells: 80
endTime: 2
initial:
  - { state: { density: 1 + 0.2*sin(pi*x), velocityX: 1, pressure: 1 } }
boundaries: { left: periodic, right: periodic }
scheme: { timeStep: accuracy, limiter: false }
plot: { field: density }
