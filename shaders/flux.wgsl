// Numerical fluxes through a face, and the rates that they give.

fn laxFriedrichs(left: State, right: State, alpha: f32, axis: i32) -> State {
  return 0.5 * (flux(left, axis) + flux(right, axis) - alpha * (right - left));
}

fn pointFluxes(l: Column, r: Column, alpha: f32, axis: i32) -> Column {
#if ${riemann}
  let keep = hllcShare(l, r);
  return Column(${each point: riemannFlux(l.@, r.@, keep)});
#elif ${local}
  return Column(${each point: laxFriedrichs(l.@, r.@, speedBetween(l.@, r.@, axis), axis)});
#else
  return Column(${each point: laxFriedrichs(l.@, r.@, alpha, axis)});
#endif
}

// The states on one side of a face, or if that side is solid the mirror image of the other's.
fn faceSide(own: Column, other: Column, solid: bool) -> Column { return Column(${each point: select(own.@, reflection(0) * other.@, solid)}); }

// F1, the face mean of the flux, and F2, the face mean of flux·η.
struct FaceFlux { mean: State, moment: State }

fn faceFlux(left: Column, right: Column, leftSolid: bool, rightSolid: bool, alpha: f32, axis: i32) -> FaceFlux {
  let f = pointFluxes(faceSide(left, right, leftSolid), faceSide(right, left, rightSolid), alpha, axis);
  return FaceFlux(f.middle + GAUSS_SIDE * ((f.south - f.middle) + (f.north - f.middle)), (GAUSS_SIDE * GAUSS_POINT) * (f.north - f.south));
}

// One direction's share of du/dt, dv/dt and dw/dt, times the cell's width. `volume` is ⟨f⟩ − f(average).
fn directionalRate(average: State, volume: State, west: FaceFlux, east: FaceFlux, axis: i32) -> Cell {
  // In uniform flow f(average) is the face flux, but a compiler may round the two differently.
  let uniformFlow = all(volume == State()) && all(west.mean == east.mean);
  let imbalance = select(flux(average, axis) - 0.5 * (west.mean + east.mean), State(), uniformFlow);
  return Cell(west.mean - east.mean, volume + imbalance, west.moment - east.moment);
}
