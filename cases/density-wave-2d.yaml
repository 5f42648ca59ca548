version: 1
description: >-
  Density wave: a sine carried diagonally at constant pressure, for measuring the order of accuracy.
  Fan and Wu, arXiv:2409.09632, with the domain and end time that reproduce their table.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 2], y: [0, 2] }
cells: [80, 80]
endTime: 0.5
states:
  wave: { density: 1 + 0.2*sin(pi*(x + y)), velocityX: 1, velocityY: 1, pressure: 1 }
initial:
  - { state: wave }
boundaries: { left: periodic, right: periodic, bottom: periodic, top: periodic }
scheme: { timeStep: accuracy, limiter: false }
