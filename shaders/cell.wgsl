// From a stencil to what the fluxes need of one cell: reconstruct in both directions, limit, integrate.

// One direction's faces, and ⟨f⟩ − f(average). Those of y are transposed: west is south.
struct Sides { west: Column, east: Column, volume: State }

struct Reconstruction { x: Sides, y: Sides, limiter: f32 }

fn columnFromWaves(f: Frame, c: Column) -> Column { return Column(fromWaves(f, c.south), fromWaves(f, c.middle), fromWaves(f, c.north)); }

fn wavePoints(waves: Stencil, k: i32, axis: i32, weighted: f32) -> FieldPoints { return pointsOf(reconstruct(along(axis, fieldOf(waves, k)), weighted)); }

// Reconstructs each of one direction's waves on its own. Both directions share the first, so it is given.
fn directionPoints(f: Frame, first: Polynomial, waves: Stencil, axis: i32, weighted: f32) -> Points {
  let p = joined(pointsOf(first), wavePoints(waves, 1, axis, weighted), wavePoints(waves, 2, axis, weighted), wavePoints(waves, 3, axis, weighted));
  return Points(${each column: columnFromWaves(f, p.@)});
}

// Deviations from the average, in the cell's frame. Those of y are transposed.
struct BothPoints { x: Points, y: Points }

fn characteristicPoints(xFrame: Frame, s: Stencil, weighted: f32) -> BothPoints {
  let yFrame = transposedFrame(xFrame);
  let xWaves = Stencil(${each moment: toWaves(xFrame, s.@)});
  let yWaves = Stencil(${each moment: toWaves(yFrame, transposed(s.@))});
  let first = reconstruct(fieldOf(xWaves, 0), weighted);
  return BothPoints(directionPoints(xFrame, first, xWaves, 0, weighted), directionPoints(yFrame, flippedPolynomial(first), yWaves, 1, weighted));
}

fn linearPoints(s: Stencil, axis: i32) -> Points {
  return joined(${each component: pointsOf(quintic(along(axis, fieldOf(s, @))))});
}

fn blendedPoints(f: Frame, s: Stencil, weighted: f32) -> BothPoints {
#if ${branches}
  // The invocations of a row of the tile run together, and most rows have no rough cell. An adapter that would
  // run both branches anyway takes the long one alone, which gives the same.
  if (weighted == 0.0) { return BothPoints(linearPoints(s, 0), linearPoints(Stencil(${each moment: transposed(s.@)}), 1)); }
#endif
  return characteristicPoints(f, s, weighted);
}

fn pointsOfCell(f: Frame, s: Stencil) -> BothPoints {
#if ${hybrid}
  var size = State();
  ${each neighbour: size = max(size, abs(s.@));}
  let rough = roughness(f, size);
  let p = blendedPoints(f, s, saturate(rough - 1.0));
  let g = transposedFrame(f);
  let t = Stencil(${each moment: transposed(s.@)});
  return BothPoints(
    monotone(f, p.x, profileOf(f, s.u4, s.u6, s.v4, s.v5, s.v6, s.u2, s.u8), rough),
    monotone(g, p.y, profileOf(g, t.u2, t.u8, t.w2, t.w5, t.w8, t.u4, t.u6), rough),
  );
#else
  return characteristicPoints(f, s, 1.0);
#endif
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
  let frame = frameOf(average);
  let stencil = stencilOf(window);
  let p = pointsOfCell(frame, Stencil(${each moment: toFrame(frame, stencil.@)}));
#if ${limiter}
  let factor = limiterFactor(frame, p.x, p.y, decomposition);
#else
  let factor = 1.0;
#endif
  return Reconstruction(sidesOf(average, frame, p.x, factor, 0), sidesOf(transposed(average), transposedFrame(frame), p.y, factor, 1), factor);
}
