version: 1
description: >-
  Shu and Osher's problem: a Mach 3 shock runs into a density wave, and leaves short waves behind it.
  Shu and Osher, J. Comput. Phys. 83 (1989) 32.
equation: { type: euler, gamma: 1.4 }
domain: { x: [-5, 5] }
cells: 400
endTime: 1.8
states:
  shocked: { density: 3.857143, velocityX: 2.629369, pressure: 10.33333 }
  wave: { density: 1 + 0.2*sin(5*x), pressure: 1 }
initial:
  - { where: x < -4, state: shocked }
  - { state: wave }
plot: { field: density }
