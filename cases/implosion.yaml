version: 1
description: >-
  Implosion in a closed box: reflected shocks drive a narrow jet along the diagonal, if the scheme keeps that symmetry.
  Liska and Wendroff, SIAM J. Sci. Comput. 25 (2003) 995.
equation: { type: euler, gamma: 1.4 }
domain: { x: [0, 0.3], y: [0, 0.3] }
cells: [400, 400]
endTime: 2.5
initial:
  # The margin keeps the quadrature points that lie on the line all to one side of it.
  - { where: x + y < 0.15 - 1e-9*dx, state: { density: 0.125, pressure: 0.14 } }
  - { state: { density: 1, pressure: 1 } }
boundaries: { left: wall, right: wall, bottom: wall, top: wall }
plot: { field: density, colourMap: magma }
