version: 1
description: >-
  Burgers' equation: a sine steepens for half the time that it takes to break, for measuring the order of accuracy.
  Fan and Wu, arXiv:2409.09632.
equation: { type: scalar, fluxX: u^2/2 }
domain: { x: [0, 2] }
cells: 90
endTime: 0.5/pi
initial:
  - { state: { u: 0.5 + sin(pi*x) } }
boundaries: { left: periodic, right: periodic }
scheme: { timeStep: accuracy, limiter: false }
plot: { field: u }
