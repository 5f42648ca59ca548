// One Runge–Kutta stage of one tile. Face values never leave the workgroup: those along x cross between
// invocations in workgroup memory, and those along y wait in registers for the next row.

@group(0) @binding(2) var<storage, read> start: array<State>;
@group(0) @binding(3) var<storage, read_write> result: array<State>;
@group(0) @binding(4) var<storage, read> control: Control;
@group(0) @binding(5) var<storage, read> tileList: array<u32>;
@group(0) @binding(6) var<storage, read_write> summaries: array<Summary>;

// By the bits, since WGSL need not keep NaN apart in comparisons. Below 2¹⁰⁰ also leaves room for sums.
fn isFinite(q: State) -> bool { return all((bitcast<vec4u>(components(q)) & vec4u(0x7fffffffu)) < vec4u(0x71800000u)); }

// SSP-RK3, written so that a constant state stays constant to the bit.
fn stepped(origin: State, current: State, change: State, frozen: bool) -> State {
  let weight = select(select(2.0 / 3.0, 0.25, grid.stage == 1u), 1.0, grid.stage == 0u);
#if ${gravity}
  let total = change + forcing(current, control.dt * grid.gravity);
#else
  let total = change;
#endif
  return select(origin + weight * ((current - origin) + total), origin, frozen);
}

fn update(cell: vec2i, current: Cell, x: Cell, y: Cell, courant: vec2f, frozen: bool) -> Summary {
  let at = cellIndex(cell);
  var origin = current;
  if (grid.stage != 0u) { origin = Cell(start[at], start[at + pitch()], start[at + 2 * pitch()]); }
  let change = Cell(courant.x * x.u + courant.y * transposed(y.u), courant.x * x.v + courant.y * transposed(y.w), courant.x * x.w + courant.y * transposed(y.v));
  let raw = stepped(origin.u, current.u, change.u, frozen);
  let v = stepped(origin.v, current.v, change.v, frozen);
  let w = stepped(origin.w, current.w, change.w, frozen);
  let u = select(repaired(raw), raw, frozen);
  result[at] = u;
  result[at + pitch()] = v;
  result[at + 2 * pitch()] = w;
  let good = isFinite(raw) && isFinite(v) && isFinite(w) && isAdmissible(raw);
  return Summary(u, u, u, waveSpeeds(u), watched(u), components(u - raw).w, select(u32(cell.y * grid.cells.x + cell.x), NO_CELL, good));
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) invocation: u32) {
  let tile = tileOf(tileList[group.x]);
  let lane = i32(invocation);
  let i = min(tile.first.x - 1 + lane, tile.end.x);
  let inside = i >= tile.first.x && i < tile.end.x;
  let alpha = control.alpha;
  let decomposition = control.decomposition;
  let courant = control.dt * grid.inverseSpacing;

  var summary = emptySummary();
  var window = windowBelow(vec2i(i, tile.first.y - 1));
  // The cell below, which waits for the flux through its north face.
  var xRate: Cell;
  var ySides: Sides;
  var southFlux: FaceFlux;

  for (var j = tile.first.y - 1; j <= tile.end.y; j++) {
    window = slide(window, vec2i(i, j));
    let around = solidsAround(vec2i(i, j));
    let cell = reconstructCell(withWalls(window, around), decomposition);

    let northFlux = faceFlux(ySides.east, cell.y.west, isSolid(around, 2), isSolid(around, 5), alpha.y, 1);
    if (inside && j > tile.first.y) {
      let below = window.south.middle;
      let yRate = directionalRate(transposed(below.u), ySides.volume, southFlux, northFlux, 1);
      let own = update(vec2i(i, j - 1), below, xRate, yRate, courant, tile.frozen || isSolid(around, 2));
      if (!isSolid(around, 2)) { summary = merged(summary, own); }
    }
    if (inside && j >= tile.first.y && j < tile.end.y) { note(vec2i(i, j), LIMITER, select(cell.limiter, 1.0, tile.frozen || isSolid(around, 5))); }
    ySides = cell.y;
    southFlux = northFlux;

    // Each lane lays out its west face. Its neighbour takes that, and leaves the flux in its place.
    put(lane, 0, cell.x.west.south);
    put(lane, 1, cell.x.west.middle);
    put(lane, 2, cell.x.west.north);
    workgroupBarrier();
    let eastFlux = faceFlux(cell.x.east, Column(take(lane + 1, 0), take(lane + 1, 1), take(lane + 1, 2)), isSolid(around, 5), isSolid(around, 6), alpha.x, 0);
    put(lane + 1, 0, eastFlux.mean);
    put(lane + 1, 1, eastFlux.moment);
    workgroupBarrier();
    xRate = directionalRate(window.middle.middle.u, cell.x.volume, FaceFlux(take(lane, 0), take(lane, 1)), eastFlux, 0);
  }

  summary = mergedOverLanes(lane, summary);
  if (lane == 0) { summaries[tile.number] = summary; }
}
