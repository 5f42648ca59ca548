version: 1
description: >-
  Mach 2000 jet: a cold, dense beam enters gas at rest.
  Fan and Wu, arXiv:2409.09632.
equation: { type: euler, gamma: 5/3 }
domain: { x: [0, 1], y: [-0.25, 0.25] }
cells: [640, 320]
endTime: 0.001
states:
  ambient: { density: 0.5, pressure: 0.4127 }
  beam: { density: 5, velocityX: 800, pressure: 0.4127 }
initial:
  - { state: ambient }
boundaries:
  left:
    - { where: abs(y) < 0.05, type: inflow, state: beam }
    - outflow
plot: { field: density, scale: log, colourMap: inferno }
