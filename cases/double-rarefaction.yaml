version: 1
description: >-
  Double rarefaction: two streams part just fast enough to leave a vacuum between them.
  Linde and Roe, AIAA paper 97-2098 (1997).
equation: { type: euler, gamma: 1.4 }
domain: { x: [-1, 1] }
cells: 400
endTime: 0.6
states:
  left: { density: 7, velocityX: -1, pressure: 0.2 }
  right: { density: 7, velocityX: 1, pressure: 0.2 }
initial:
  - { where: x < 0, state: left }
  - { state: right }
plot: { field: density }
