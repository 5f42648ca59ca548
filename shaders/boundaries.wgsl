// Fills the two layers of ghost cells around a slab.

@group(0) @binding(1) var<storage, read_write> moments: array<State>;
@group(0) @binding(2) var<storage, read> control: Control;
@group(0) @binding(3) var<storage, read_write> activity: Activity;

const OUTFLOW = -1;
const WALL = -2;
const PERIODIC = -3;

const LEFT = 0;
const RIGHT = 1;
const BOTTOM = 2;
const TOP = 3;

// From the case: one of the rules above, or the number of an inflow state.
fn ruleAt(side: i32, x: f32, y: f32, t: f32) -> i32 {
  ${rules}
  return OUTFLOW;
}

fn inflowState(number: i32, x: f32, y: f32, t: f32) -> State {
  ${inflows}
  return State();
}

// The point and weight number k, from −2 to 2, of five-point Gauss quadrature.
fn gauss5(k: i32) -> vec2f {
  let side = select(vec2f(GAUSS5_OUTER, GAUSS5_OUTER_WEIGHT), vec2f(GAUSS5_INNER, GAUSS5_INNER_WEIGHT), abs(k) == 1);
  return select(side * vec2f(f32(sign(k)), 1.0), vec2f(0.0, GAUSS5_MIDDLE_WEIGHT), k == 0);
}

fn inflowCell(number: i32, centre: vec2f, t: f32) -> Cell {
  let middle = inflowState(number, centre.x, centre.y, t);
  var cell: Cell;
#if ${inflowVariesInSpace}
  for (var n = 0; n < 25; n++) {
    let a = gauss5(n % 5 - 2);
    let b = gauss5(n / 5 - 2);
    let point = centre + vec2f(a.x, b.x) * grid.centreSpacing;
    let share = a.y * b.y * (inflowState(number, point.x, point.y, t) - middle);
    cell = Cell(cell.u + share, cell.v + a.x * share, cell.w + b.x * share);
  }
  cell.w *= f32(grid.inverseSpacing.y > 0.0);
#endif
  cell.u += middle;
  return cell;
}

fn loadCell(cell: vec2i) -> Cell {
  let at = cellIndex(cell);
  return Cell(moments[at], moments[at + pitch()], moments[at + 2 * pitch()]);
}

struct Ghost { cell: Cell, isInflow: bool }

// Follows the rules from a ghost to a real cell or an inflow. Resolving y before x gives the corners what
// filling x before y would. On a grid one cell wide, a ghost's image is another ghost.
fn ghostAt(ghost: vec2i, t: f32) -> Ghost {
  var place = ghost;
  var signs = Cell(State(1.0), State(1.0), State(1.0));
  var rule = OUTFLOW;
  for (var hop = 0; hop < 4 && rule < 0; hop++) {
    let outside = (place < vec2i(0)) | (place >= grid.cells);
    if (!any(outside)) { break; }
    let axis = i32(outside.y);
    let along = vec2(!outside.y, outside.y);
    let high = any(along & (place >= grid.cells));
    let centre = grid.firstCentre + vec2f(place) * grid.centreSpacing;
    rule = ruleAt(2 * axis + i32(high), centre.x, centre.y, t);

    var normalSign = vec2f(1.0);
    if (rule == PERIODIC) {
      place = select(place, (place + GHOSTS * grid.cells) % grid.cells, along);
    } else if (rule == OUTFLOW) {
      place = select(place, clamp(place, vec2i(0), grid.cells - 1), along);
      normalSign = vec2f(!along);
    } else if (rule == WALL) {
      place = select(place, 2 * i32(high) * grid.cells - 1 - place, along);
      normalSign = select(vec2f(1.0), vec2f(-1.0), along);
    }
    let mirror = select(State(1.0), reflection(axis), rule == WALL);
    signs = Cell(signs.u * mirror, signs.v * mirror * normalSign.x, signs.w * mirror * normalSign.y);
  }
  var image: Cell;
  if (rule >= 0) {
    image = inflowCell(rule, grid.firstCentre + vec2f(place) * grid.centreSpacing, t);
  } else {
    image = loadCell(place);
  }
  return Ghost(Cell(signs.u * image.u, signs.v * image.v, signs.w * image.w), rule >= 0);
}

// The four full rows come first, then four cells of each row between them.
fn ghostNumbered(number: i32) -> vec2i {
  let inRows = number < 2 * GHOSTS * pitch();
  let rest = number - 2 * GHOSTS * pitch();
  let layer = select(rest % (2 * GHOSTS), number / pitch(), inRows);
  let beyond = layer >= GHOSTS;
  return select(
    vec2i(layer - GHOSTS + select(0, grid.cells.x, beyond), grid.firstRow + rest / (2 * GHOSTS)),
    vec2i(number % pitch() - GHOSTS, layer - GHOSTS + select(grid.firstRow, grid.endRow, beyond)),
    inRows,
  );
}

// Rows that belong to another slab are copied from there.
fn isOwnGhost(number: i32, ghost: vec2i) -> bool {
  let rows = grid.endRow - grid.firstRow;
  let inSlab = ghost.y >= grid.firstRow && ghost.y < grid.endRow;
  let beyondGrid = (ghost.y < 0 || ghost.y >= grid.cells.y) && (grid.periodic.y == 0u || rows == grid.cells.y);
  return number < 2 * GHOSTS * (pitch() + rows) && (inSlab || beyondGrid);
}

fn store(ghost: vec2i, cell: Cell) {
  let at = cellIndex(ghost);
  moments[at] = cell.u;
  moments[at + pitch()] = cell.v;
  moments[at + 2 * pitch()] = cell.w;
}

fn wakeBeside(ghost: vec2i, cell: Cell) {
  let nearest = clamp(ghost, vec2i(0), grid.cells - 1);
  if (isDisturbed(cell, abs(cell.u - moments[cellIndex(nearest)]))) {
    let number = u32(tileNumber(nearest));
    atomicOr(&activity.masks[number], reachMask(nearest, tileOf(number)));
  }
}

// For the state that a stage starts from. Before the first stage it also wakes the tiles that a
// boundary will disturb at any time of this step.
@compute @workgroup_size(64)
fn beforeStage(@builtin(global_invocation_id) id: vec3u) {
  let ghost = ghostNumbered(i32(id.x));
  if (!isOwnGhost(i32(id.x), ghost)) { return; }
  let last = select(grid.stage, ${stagesAhead}u, grid.stage == 0u);
  for (var stage = grid.stage; stage <= last; stage++) {
    let cell = ghostAt(ghost, stageTime(stage, control.time, control.stepTicks)).cell;
    if (stage == grid.stage) { store(ghost, cell); }
    if (grid.stage == 0u && control.status == RUNNING) { wakeBeside(ghost, cell); }
  }
}

// For a stage's result, which the damping reads. It also finds the inflows' wave speeds.
@compute @workgroup_size(64)
fn afterStage(@builtin(global_invocation_id) id: vec3u) {
  let ghost = ghostNumbered(i32(id.x));
  if (!isOwnGhost(i32(id.x), ghost)) { return; }
  let found = ghostAt(ghost, stageTime(grid.stage + 1u, control.time, control.stepTicks));
  store(ghost, found.cell);
  if (found.isInflow) {
    let speed = bitcast<vec2u>(waveSpeeds(found.cell.u));
    atomicMax(&activity.inflowSpeedX, speed.x);
    atomicMax(&activity.inflowSpeedY, speed.y);
  }
}
