// The few numbers that the host needs of the field on show: its extent, and its values in the probed cells.

struct Found {
  // The key of the largest value, and the inverted keys of the smallest and the smallest positive. All start at 0.
  keys: array<atomic<u32>, 3>,
  values: array<f32>,
}

@group(0) @binding(1) var<storage, read_write> found: Found;
@group(0) @binding(2) var<storage, read> probed: array<i32>;

const LARGEST = 3e38;

// Atomics are integers only. These keys sort as their floats do.
fn keyOf(value: f32) -> u32 {
  let bits = bitcast<u32>(value);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

// Each invocation scans a strip of one column, so that loads are coalesced and atomics are few.
@compute @workgroup_size(SCAN_COLUMNS)
fn scan(@builtin(global_invocation_id) id: vec3u) {
  if (i32(id.x) >= picture.cells.x) { return; }
  let first = rows.first + i32(id.y) * SCAN_ROWS;
  var high = -LARGEST;
  var low = LARGEST;
  var lowPositive = LARGEST;
  for (var row = first; row < min(first + SCAN_ROWS, rows.end); row++) {
    let cell = vec2i(i32(id.x), row);
    if (isSolid(cell)) { continue; }
    let value = fieldAt(cell);
    high = max(high, value);
    low = min(low, value);
    lowPositive = select(lowPositive, min(lowPositive, value), value > 0);
  }
  let keys = vec3u(keyOf(high), ~keyOf(low), ~keyOf(lowPositive));
  for (var k = 0; k < 3; k++) {
    if (keys[k] > atomicLoad(&found.keys[k])) { atomicMax(&found.keys[k], keys[k]); }
  }
}

@compute @workgroup_size(SCAN_COLUMNS)
fn probe(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= picture.probes) { return; }
  let cell = vec2i(probed[id.x] % picture.cells.x, probed[id.x] / picture.cells.x);
  if (cell.y >= rows.first && cell.y < rows.end) { found.values[id.x] = fieldAt(cell); }
}
