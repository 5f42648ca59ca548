version: 1
description: >-
  Kelvin–Helmholtz instability: a dense band slides through lighter gas, and one seeded mode rolls up both shear layers.
  The layers are tanh profiles, after Lecoanet et al., MNRAS 455 (2016) 4274; the parameters are our own.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 1], y: [0, 1] }
cells: [512, 512]
endTime: 2
constants:
  thickness: 0.02
  seed: 0.01
  # 1 between y = 1/4 and y = 3/4, and 0 outside.
  band: (tanh((y - 0.25)/thickness) - tanh((y - 0.75)/thickness))/2
initial:
  - state:
      density: 1 + band
      velocityX: band - 0.5
      velocityY: seed * sin(4*pi*x) * (exp(-((y - 0.25)/0.06)^2) + exp(-((y - 0.75)/0.06)^2))
      pressure: 2.5
boundaries: { left: periodic, right: periodic, bottom: periodic, top: periodic }
plot: { field: density, colourMap: red-blue }
