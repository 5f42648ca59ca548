version: 1
description: >-
  Traffic: a jam clears on a road with a metered entrance and a light at its exit; u is vehicles per length.
  Fan and Wu, arXiv:2409.09632, with an initial profile of our own.
equation: { type: scalar, fluxX: vehiclesPerHour/hour }
domain: { x: [0, 20*km] }
cells: 800
endTime: hour
constants:
  hour: 1   # in the unit of time: 60 runs the case in minutes
  km: 1     # in the unit of length: 1000 runs it in metres
  minute: hour/60
  k: u*km   # vehicles per kilometre
  free: -0.4*k^2 + 100*k
  busy: -0.1*k^2 + 15*k + 3500
  jammed: -0.024*k^2 - 5.2*k + 4760
  vehiclesPerHour: "k <= 50 ? free : k <= 100 ? busy : jammed"
states:
  empty: { u: 0 }
  usual: { u: 50/km }
  rush: { u: 75/km }
  jam: { u: 350/km }
initial:
  - { where: x < 10*km, state: usual }
  - { where: x < 15*km, state: jam }
  - { state: { u: 70*(20 - x/km)/km } }
boundaries:
  left:
    - { where: t < 10*minute, type: inflow, state: empty }
    - { where: t < 30*minute, type: inflow, state: rush }
    - { type: inflow, state: usual }
  right:   # green for two minutes, red for one
    - { where: t % (3*minute) < 2*minute, type: inflow, state: empty }
    - { type: inflow, state: jam }
plot: { field: u }
