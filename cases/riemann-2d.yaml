version: 1
description: >-
  2D Riemann problem: two shocks and two resting contacts meet at a point.
  Fan and Wu, arXiv:2409.09632, with the north-east pressure corrected to 0.4.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 1], y: [0, 1] }
cells: [320, 320]
endTime: 0.25
constants: { scale: 1 }   # multiplies density and pressure; the flow does not depend on it
states:
  southWest: { density: 0.8*scale, pressure: scale }
  northWest: { density: scale, velocityX: 0.7276, pressure: scale }
  southEast: { density: scale, velocityY: 0.7276, pressure: scale }
  northEast: { density: 0.5313*scale, pressure: 0.4*scale }
initial:
  - { where: x < 0.5 and y < 0.5, state: southWest }
  - { where: x < 0.5, state: northWest }
  - { where: y < 0.5, state: southEast }
  - { state: northEast }
