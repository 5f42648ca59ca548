// From a stencil to what the fluxes need of one cell: reconstruct in both directions, limit, integrate.

// One direction's faces, and ⟨f⟩ − f(average). Those of y are transposed: west is south.
struct Sides { west: Column, east: Column, volume: State }

struct Reconstruction { x: Sides, y: Sides, limiter: f32 }

fn columnFromWaves(f: Frame, c: Column) -> Column { return Column(fromWaves(f, c.south), fromWaves(f, c.middle), fromWaves(f, c.north)); }

fn wavePoints(waves: Stencil, k: i32, axis: i32) -> FieldPoints { return pointsOf(reconstruct(along(axis, fieldOf(waves, k)))); }

// Reconstructs each of one direction's waves on its own. Both directions share the first, so it is given.
fn characteristicPoints(f: Frame, first: Polynomial, waves: Stencil, axis: i32) -> Points {
  let p = joined(pointsOf(first), wavePoints(waves, 1, axis), wavePoints(waves, 2, axis), wavePoints(waves, 3, axis));
  return Points(${each column: columnFromWaves(f, p.@)});
}

fn faceStates(average: State, f: Frame, c: Column, factor: f32) -> Column {
  return Column(average + fromFrame(f, factor * c.south), average + fromFrame(f, factor * c.middle), average + fromFrame(f, factor * c.north));
}

fn meanFluxChange(f: Frame, c: Column, factor: f32, axis: i32) -> State {
  return columnMean(Column(fluxChange(f, factor * c.south, axis), fluxChange(f, factor * c.middle, axis), fluxChange(f, factor * c.north, axis)));
}

fn sidesOf(average: State, f: Frame, p: Points, factor: f32, axis: i32) -> Sides {
  let volume = columnMean(Column(meanFluxChange(f, p.left, factor, axis), meanFluxChange(f, p.centre, factor, axis), meanFluxChange(f, p.right, factor, axis)));
  return Sides(faceStates(average, f, p.west, factor), faceStates(average, f, p.east, factor), fromFrame(f, volume));
}

fn reconstructCell(window: Window, decomposition: vec2f) -> Reconstruction {
  let average = window.middle.middle.u;
  let xFrame = frameOf(average);
  let yFrame = transposedFrame(xFrame);
  let stencil = stencilOf(window);
  let s = Stencil(${each moment: toFrame(xFrame, stencil.@)});
  let xWaves = Stencil(${each moment: toWaves(xFrame, s.@)});
  let yWaves = Stencil(${each moment: toWaves(yFrame, transposed(s.@))});
  let first = reconstruct(fieldOf(xWaves, 0));
  let x = characteristicPoints(xFrame, first, xWaves, 0);
  let y = characteristicPoints(yFrame, Polynomial(first.y, first.x, first.c11, first.c22), yWaves, 1);
#if ${limiter}
  let factor = limiterFactor(xFrame, x, y, decomposition);
#else
  let factor = 1.0;
#endif
  return Reconstruction(sidesOf(average, xFrame, x, factor, 0), sidesOf(transposed(average), yFrame, y, factor, 1), factor);
}
