// The sharp mode's guard against ripples: near a jump, each wave's mean over a face is kept between the neighbours'.

// One direction's three cells: the rise to and from the middle one, the changes of their slopes, and the variation across.
struct Profile { before: State, after: State, bendBefore: State, bendAfter: State, across: State }

// The arguments are in the cell's frame, from west to east and from south to north.
fn profileOf(f: Frame, west: State, east: State, vWest: State, v: State, vEast: State, south: State, north: State) -> Profile {
  return Profile(-toWaves(f, west), toWaves(f, east), 12.0 * toWaves(f, v - vWest), 12.0 * toWaves(f, vEast - v), abs(toWaves(f, south)) + abs(toWaves(f, north)));
}

// 0 for a smooth wave, whose slopes bend as its averages do, up to 1 for one that the grid does not resolve.
fn unresolved(p: Profile) -> State {
  let bend = p.after - p.before;
  let along = abs(p.before) + abs(p.after);
  let sizes = components(MONOTONE_WAVES * along);
  let variation = along + p.across + OTHER_WAVES * max(max(sizes.x, sizes.z), max(sizes.y, sizes.w));
  let mismatch = abs(p.bendBefore - bend) + abs(p.bendAfter - bend);
  return saturate(mismatch / (UNRESOLVED * variation + TINY) - 1.0);
}

fn minmod(a: State, b: State) -> State { return clamp(a, min(b, State()), max(b, State())); }

// `ahead` is the rise from the cell to the neighbour at this face, and `behind` the rise to the cell from its other one.
fn faceShift(f: Frame, c: Column, ahead: State, behind: State, share: State) -> State {
  let rise = toWaves(f, columnMean(c));
  return fromWaves(f, share * (minmod(rise, minmod(ahead, STEEPEST * behind)) - rise));
}

fn shifted(c: Column, by: State) -> Column { return Column(c.south + by, c.middle + by, c.north + by); }

fn monotone(f: Frame, points: Points, p: Profile, rough: f32) -> Points {
  let strength = saturate(rough * (1.0 / FAINT) - 1.0) * clamp(2.0 - rough * (1.0 / CORE), CORE_SHARE, 1.0);
  let share = strength * MONOTONE_WAVES * unresolved(p);
  let west = faceShift(f, points.west, -p.before, -p.after, share);
  let east = faceShift(f, points.east, p.after, p.before, share);
  // The points inside follow the change of slope.
  let inner = GAUSS_POINT * (east - west);
  return Points(shifted(points.west, west), shifted(points.left, -inner), points.centre, shifted(points.right, inner), shifted(points.east, east));
}
