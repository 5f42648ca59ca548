// A scalar conservation law, under the names that euler.wgsl explains.

alias State = f32;

// The range of the initial and boundary data, and the largest wave speeds over it.
const LOW = ${low};
const HIGH = ${high};
const SPEEDS = vec2f(${speeds});
// The largest |f″| and |g″|.
const BENDS = vec2f(${bends});

fn transposed(u: State) -> State { return u; }

fn reflection(axis: i32) -> State { return 1.0; }

fn components(u: State) -> vec4f { return vec4f(u, 0.0, 0.0, 0.0); }

fn stateOf(values: vec4f) -> State { return values.x; }

fn flux(value: State, axis: i32) -> State {
  // Rounding can leave a limited point just outside the range, where a flux such as u^1.5 has no value.
  let u = repaired(value);
  return select(${fluxY}, ${fluxX}, axis == 0);
}

fn waveSpeeds(u: State) -> vec2f { return SPEEDS; }

fn speedAt(value: State, axis: i32) -> f32 {
  let u = clamp(value, LOW, HIGH);
  return abs(select(${slopeY}, ${slopeX}, axis == 0));
}

fn speedBetween(left: State, right: State, axis: i32) -> f32 {
  let bound = 0.5 * (speedAt(left, axis) + speedAt(right, axis) + select(BENDS.y, BENDS.x, axis == 0) * abs(right - left));
  return min(max(bound, max(speedAt(left, axis), speedAt(right, axis))), select(SPEEDS.y, SPEEDS.x, axis == 0));
}

struct Frame { average: f32, room: vec2f }

fn frameOf(average: State) -> Frame { return Frame(average, max(vec2f(average - LOW, HIGH - average), vec2f())); }

fn transposedFrame(f: Frame) -> Frame { return f; }

fn toFrame(f: Frame, d: State) -> State { return d; }

fn fromFrame(f: Frame, d: State) -> State { return d; }

fn toWaves(f: Frame, d: State) -> State { return d; }

fn fromWaves(f: Frame, a: State) -> State { return a; }

const MONOTONE_WAVES = 1.0;

fn roughness(f: Frame, size: State) -> f32 { return size / max(ROUGH_SCALAR * (HIGH - LOW), 1e-6); }

fn firstBound(f: Frame, d: State) -> f32 { return d; }

fn secondBound(f: Frame, d: State) -> f32 { return -d; }

fn fluxChange(f: Frame, d: State, axis: i32) -> State { return select(flux(f.average + d, axis) - flux(f.average, axis), 0.0, d == 0.0); }

fn componentScale(u: State) -> State { return max(abs(LOW), abs(HIGH)); }

fn repaired(u: State) -> State {
#if ${limiter}
  return clamp(u, LOW, HIGH);
#else
  return u;
#endif
}

fn isAdmissible(u: State) -> bool { return abs(repaired(u) - u) <= ROUNDING_FLOORS * FLOOR * componentScale(u); }

// Their minima are the smallest u, and minus the largest.
fn watched(u: State) -> vec2f { return vec2f(u, -u); }

fn dampingNoise(largest: State) -> State { return 0.0; }
