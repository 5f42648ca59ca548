// Oscillation elimination: copies a stage's result with its first moments damped. After the last stage
// the copy is what commits the step.

@group(0) @binding(2) var<storage, read_write> result: array<State>;
@group(0) @binding(3) var<storage, read> control: Control;
@group(0) @binding(4) var<storage, read> tileList: array<u32>;
@group(0) @binding(5) var<storage, read_write> activity: Activity;

// The linear quintic, less its mean, and its ξ-derivative at the middle of a face.
struct Trace { value: State, slope: State }

fn fieldTrace(s: Stencil, k: i32, axis: i32, side: f32) -> vec2f {
  let l = evenInEta(quintic(along(axis, fieldOf(s, k))), 0.0);
  let oddSlope = l.c2 + l.c4 * (0.5 - P4_A);
  let evenSlope = l.c1 + l.c3 * (0.75 - P3_A) + l.c5 * (0.3125 - 0.75 * P5_A + P5_B);
  return vec2f(evenPart(l, 0.5) + side * oddPart(l, 0.5), evenSlope + side * oddSlope);
}

fn traceOf(s: Stencil, axis: i32, side: f32) -> Trace {
  let both = transpose(mat4x2f(fieldTrace(s, 0, axis, side), fieldTrace(s, 1, axis, side), fieldTrace(s, 2, axis, side), fieldTrace(s, 3, axis, side)));
  return Trace(stateOf(both[0]), stateOf(both[1]));
}

// |J0| + |J1|. `rise` is the difference of the two averages.
fn jumps(left: Trace, right: Trace, rise: State) -> State { return abs(rise + (right.value - left.value)) + abs(right.slope - left.slope); }

// The same against a wall's mirror image.
fn wallJumps(own: Trace, average: State, axis: i32) -> State {
  return abs((reflection(axis) - 1.0) * (average + own.value)) + abs((reflection(axis) + 1.0) * own.slope);
}

fn sigma(bothFaces: State, inverseRange: vec4f) -> f32 {
  let s = components(bothFaces) * inverseRange;
  let largest = max(max(s.x, s.y), max(s.z, s.w));
#if ${hybrid}
  return HYBRID_DAMPING * largest;
#else
  return largest;
#endif
}

var<workgroup> tileMask: atomic<u32>;

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) invocation: u32) {
  let commits = grid.stage == 2u;
  if (commits && control.accepted == 0u) { return; }
  let tile = tileOf(tileList[group.x]);
  let lane = i32(invocation);
  let i = min(tile.first.x - 1 + lane, tile.end.x);
  let inside = i >= tile.first.x && i < tile.end.x;
  let inverseRange = control.inverseRange;
  let strength = control.dt * control.alpha * grid.inverseSpacing;

  var mask = 0u;
  var window = windowBelow(vec2i(i, tile.first.y - 1));
  // The cell below, which waits for the jumps at its north face.
  var sigmaX = 0.0;
  var northTrace: Trace;
  var southJumps: State;
  var difference: State;

  for (var j = tile.first.y - 1; j <= tile.end.y; j++) {
    window = slide(window, vec2i(i, j));
    let around = solidsAround(vec2i(i, j));
    let s = stencilOf(withWalls(window, around));
#if ${damping}
    let average = window.middle.middle.u;
    let south = traceOf(s, 1, -1.0);
    let wallBelow = wallJumps(south, average, 1);
    let wallAbove = wallJumps(northTrace, window.south.middle.u, 1);
    let northJumps = select(select(jumps(northTrace, south, -s.u2), wallBelow, isSolid(around, 2)), wallAbove, isSolid(around, 5));
    let exponent = strength.x * sigmaX + strength.y * sigma(southJumps + northJumps, inverseRange);
    let factor = select(exp(-min(exponent, 80.0)), 1.0, tile.frozen || isSolid(around, 2));
    northTrace = traceOf(s, 1, 1.0);
    southJumps = northJumps;

    let west = traceOf(s, 0, -1.0);
    let east = traceOf(s, 0, 1.0);
    put(lane, 0, west.value);
    put(lane, 1, west.slope);
    workgroupBarrier();
    let eastJumps = select(jumps(east, Trace(take(lane + 1, 0), take(lane + 1, 1)), s.u6), wallJumps(east, average, 0), isSolid(around, 6));
    put(lane + 1, 0, eastJumps);
    workgroupBarrier();
    sigmaX = sigma(select(take(lane, 0), wallJumps(west, average, 0), isSolid(around, 4)) + eastJumps, inverseRange);
#else
    let factor = 1.0;
#endif

    if (inside && j > tile.first.y) {
      let below = window.south.middle;
      let damped = Cell(below.u, factor * below.v, factor * below.w);
      let at = cellIndex(vec2i(i, j - 1));
      result[at] = damped.u;
      result[at + pitch()] = damped.v;
      result[at + 2 * pitch()] = damped.w;
      note(vec2i(i, j - 1), DAMPING, factor);
      mask |= select(0u, reachMask(vec2i(i, j - 1), tile), isDisturbed(damped, difference) && !isSolid(around, 2));
    }
    difference = max(max(abs(s.u2), abs(s.u8)), max(abs(s.u4), abs(s.u6)));
  }

  atomicOr(&tileMask, mask);
  workgroupBarrier();
  if (commits && lane == 0) { atomicStore(&activity.masks[tile.number], atomicLoad(&tileMask)); }
}
