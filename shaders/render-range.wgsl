// The ends of the colour scale, found on the device so that drawing never waits for the host.

// The keys of the largest value, and the inverted keys of the smallest and the smallest positive. All start at 0.
@group(0) @binding(1) var<storage, read_write> found: array<atomic<u32>, 3>;
@group(0) @binding(2) var<storage, read_write> ends: vec2f;

const LARGEST = 3e38;
// How far down a log scale reaches for a field that touches zero, where the smallest positive value is only rounding.
const LOG_FLOOR = 1e-4;

// Atomics are integers only. These keys sort as their floats do.
fn keyOf(value: f32) -> u32 {
  let bits = bitcast<u32>(value);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

fn valueOf(key: u32) -> f32 {
  return bitcast<f32>(select(~key, key & 0x7fffffffu, key >= 0x80000000u));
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
    let value = fieldAt(vec2i(i32(id.x), row));
    high = max(high, value);
    low = min(low, value);
    lowPositive = select(lowPositive, min(lowPositive, value), value > 0);
  }
  let keys = vec3u(keyOf(high), ~keyOf(low), ~keyOf(lowPositive));
  for (var k = 0; k < 3; k++) {
    if (keys[k] > atomicLoad(&found[k])) { atomicMax(&found[k], keys[k]); }
  }
}

@compute @workgroup_size(1)
fn settle() {
  if (picture.fixedEnds != 0) {
    ends = picture.ends;
    return;
  }
  let high = valueOf(atomicLoad(&found[0]));
  let low = valueOf(~atomicLoad(&found[1]));
  ends = vec2f(low, high);
  if (picture.logarithmic != 0) {
    if (low <= 0) { ends.x = select(high, max(valueOf(~atomicLoad(&found[2])), LOG_FLOOR * high), high > 0); }
  } else if (picture.centred != 0 && low < 0 && high > 0) {
    ends = max(-low, high) * vec2f(-1, 1);
  }
}
