version: 1
description: >-
  Burgers' equation: a diagonal sine steepens for half the time that it takes to break, for measuring the order of accuracy.
  Fan and Wu, arXiv:2409.09632, on the domain over which their data are periodic.
equation: { type: scalar, fluxX: u^2/2, fluxY: u^2/2 }
domain: { x: [0, 4], y: [0, 4] }
cells: [90, 90]
endTime: 0.5/pi
initial:
  - { state: { u: 0.5 + sin(pi*(x + y)/2) } }
boundaries: { left: periodic, right: periodic, bottom: periodic, top: periodic }
scheme: { timeStep: accuracy, limiter: false }
plot: { field: u, range: [-0.5, 1.5] }
