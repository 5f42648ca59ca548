// The bound-preserving limiter, with the optimal convex decomposition.

fn lowestFirst(f: Frame, c: Column) -> f32 { return min(firstBound(f, c.middle), min(firstBound(f, c.south), firstBound(f, c.north))); }

fn lowestSecond(f: Frame, c: Column, factor: f32) -> f32 {
  return min(secondBound(f, factor * c.middle), min(secondBound(f, factor * c.south), secondBound(f, factor * c.north)));
}

// The bounds are concave, so scaling by this keeps them at or above −room.
fn factorFor(room: f32, lowest: f32) -> f32 { return select(1.0, room / max(-lowest, TINY), -lowest > room); }

// The largest factor up to 1 that keeps all points and Γ admissible. The points are deviations in the
// cell's frame; those of y are transposed, which the bounds do not notice.
fn limiterFactor(f: Frame, x: Points, y: Points, decomposition: vec2f) -> f32 {
  let omega = decomposition.x;
  let theta = decomposition.y;
  let xFaces = columnMean(x.west) + columnMean(x.east);
  let yFaces = transposed(columnMean(y.west) + columnMean(y.east));
  let gamma = (-0.5 * omega / (1.0 - 2.0 * omega)) * ((1.0 + theta) * xFaces + (1.0 - theta) * yFaces);

  var lowest = firstBound(f, gamma);
  ${each column: lowest = min(lowest, min(lowestFirst(f, x.@), lowestFirst(f, y.@)));}
  let first = factorFor(f.room.x, lowest);

  lowest = secondBound(f, first * gamma);
  ${each column: lowest = min(lowest, min(lowestSecond(f, x.@, first), lowestSecond(f, y.@, first)));}
  return first * factorFor(f.room.y, lowest);
}
