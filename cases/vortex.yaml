version: 1
description: >-
  Isentropic vortex of strength 5, carried diagonally: a smooth flow that is not linear, for measuring the order of accuracy.
  Shu, ICASE Report 97-65.
equation: { type: euler, gamma: 1.4 }
domain: { x: [-10, 10], y: [-10, 10] }
cells: [128, 128]
endTime: 2
constants:
  strength: 5
  # From the nearest image of the centre.
  across: (x - t + 10) % 20 - 10
  up: (y - t + 10) % 20 - 10
  swirl: strength/(2*pi) * exp((1 - across^2 - up^2)/2)
  temperature: 1 - (gamma - 1)/(2*gamma) * swirl^2
states:
  vortex:
    density: temperature^(1/(gamma - 1))
    velocityX: 1 - swirl*up
    velocityY: 1 + swirl*across
    pressure: temperature^(gamma/(gamma - 1))
initial:
  - { state: vortex }
exact:
  - { state: vortex }
boundaries: { left: periodic, right: periodic, bottom: periodic, top: periodic }
scheme: { timeStep: accuracy, limiter: false }
