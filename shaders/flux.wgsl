// Numerical fluxes through a face, and the rates that they give.

fn laxFriedrichs(left: State, right: State, alpha: f32, axis: i32) -> State {
  return 0.5 * (flux(left, axis) + flux(right, axis) - alpha * (right - left));
}

// F1, the face mean of the flux, and F2, the face mean of flux·η.
struct FaceFlux { mean: State, moment: State }

fn faceFlux(left: Column, right: Column, alpha: f32, axis: i32) -> FaceFlux {
  let south = laxFriedrichs(left.south, right.south, alpha, axis);
  let middle = laxFriedrichs(left.middle, right.middle, alpha, axis);
  let north = laxFriedrichs(left.north, right.north, alpha, axis);
  return FaceFlux(middle + GAUSS_SIDE * ((south - middle) + (north - middle)), (GAUSS_SIDE * GAUSS_POINT) * (north - south));
}

// One direction's share of du/dt, dv/dt and dw/dt, times the cell's width. `volume` is ⟨f⟩ − f(average).
fn directionalRate(average: State, volume: State, west: FaceFlux, east: FaceFlux, axis: i32) -> Cell {
  // In uniform flow f(average) is the face flux, but a compiler may round the two differently.
  let uniformFlow = all(volume == State()) && all(west.mean == east.mean);
  let imbalance = select(flux(average, axis) - 0.5 * (west.mean + east.mean), State(), uniformFlow);
  return Cell(west.mean - east.mean, volume + imbalance, west.moment - east.moment);
}
