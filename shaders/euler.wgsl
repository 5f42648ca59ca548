// The Euler equations of an ideal gas. Only the x direction is written: y is x after `transposed`.

// Density, x momentum, y momentum, total energy.
alias State = vec4f;

const GAMMA = ${gamma};

fn transposed(q: State) -> State { return q.xzyw; }

// What a wall across the given axis multiplies the components by.
fn reflection(axis: i32) -> State { return select(State(1, 1, -1, 1), State(1, -1, 1, 1), axis == 0); }

fn components(q: State) -> vec4f { return q; }

fn stateOf(values: vec4f) -> State { return values; }

fn inverseDensity(density: f32) -> f32 {
#if ${limiter}
  return 1.0 / max(density, TINY);
#else
  // Without the limiter a point's density may be negative, and the scheme goes on with it.
  return 1.0 / select(density, TINY, abs(density) < TINY);
#endif
}

fn internalEnergy(q: State) -> f32 { return q.w - 0.5 * dot(q.yz, q.yz) * inverseDensity(q.x); }

fn flux(q: State, axis: i32) -> State {
  let velocity = q.y * inverseDensity(q.x);
  let pressure = (GAMMA - 1.0) * internalEnergy(q);
  return State(q.y, q.y * velocity + pressure, q.z * velocity, (q.w + pressure) * velocity);
}

fn soundSpeed(q: State) -> f32 { return sqrt(max(GAMMA * (GAMMA - 1.0) * internalEnergy(q) * inverseDensity(q.x), 0.0)); }

fn waveSpeeds(q: State) -> vec2f { return abs(q.yz) * inverseDensity(q.x) + soundSpeed(q); }

// The largest speed of the waves between two states.
fn speedBetween(left: State, right: State, axis: i32) -> f32 { return max(waveSpeeds(left).x, waveSpeeds(right).x); }

// What an acceleration adds per unit time. It is linear in the state, so it serves the first moments too.
fn forcing(q: State, g: vec2f) -> State { return State(0.0, q.x * g, dot(q.yz, g)); }

// The frame that moves with a cell's average. Deviations from the average are small there even at
// Mach 2000, and the eigenvectors are sparse.
struct Frame {
  density: f32,
  velocity: vec2f,
  kinetic: f32,
  internal: f32,
  // The eigenvectors' sound speed c, 1/c, (γ − 1)/c² and its inverse.
  sound: f32,
  inverseSound: f32,
  compliance: f32,
  stiffness: f32,
  // How far the density and the internal energy of a point may fall below the average's.
  room: vec2f,
}

fn frameOf(average: State) -> Frame {
  let inverse = inverseDensity(average.x);
  let velocity = average.yz * inverse;
  let kinetic = 0.5 * dot(velocity, velocity);
  let internal = max(internalEnergy(average), 0.0);
  let square = max(GAMMA * (GAMMA - 1.0) * internal * inverse, max(SOUND_FLOOR * kinetic, TINY));
  let sound = sqrt(square);
  let room = vec2f((1.0 - FLOOR) * average.x, max(internal - FLOOR * average.w, 0.0));
  return Frame(average.x, velocity, kinetic, internal, sound, 1.0 / sound, (GAMMA - 1.0) / square, square * (1.0 / (GAMMA - 1.0)), room);
}

fn transposedFrame(f: Frame) -> Frame {
  var result = f;
  result.velocity = f.velocity.yx;
  return result;
}

// The Galilean boost of a deviation into the frame, and back.
fn toFrame(f: Frame, d: State) -> State {
  return State(d.x, d.yz - f.velocity * d.x, d.w - dot(f.velocity, d.yz) + f.kinetic * d.x);
}

fn fromFrame(f: Frame, d: State) -> State {
  return State(d.x, d.yz + f.velocity * d.x, d.w + dot(f.velocity, d.yz) + f.kinetic * d.x);
}

// Left and right eigenvectors in the frame: entropy, the backward sound wave, shear, the forward sound wave.
// The first is the same along x and y. The reconstruction is scale-invariant, so each wave is scaled as is cheapest.
fn toWaves(f: Frame, d: State) -> State {
  let compression = f.compliance * d.w;
  let motion = f.inverseSound * d.y;
  return State(d.x - compression, compression - motion, d.z, compression + motion);
}

fn fromWaves(f: Frame, a: State) -> State {
  let compression = 0.5 * (a.y + a.w);
  return State(a.x + compression, (0.5 * f.sound) * (a.w - a.y), a.z, f.stiffness * compression);
}

// The waves that the sharp mode keeps monotone. Doing so to the shear would smear slip lines.
const MONOTONE_WAVES = State(1, 1, 0, 1);

// Above 1 where neighbours that deviate by up to this much in the frame call for the nonlinear weights.
fn roughness(f: Frame, size: State) -> f32 {
  let own = max(vec2f(f.density, f.internal), max(1e-6 * size.xw, vec2f(TINY)));
  return max(size.x / own.x, size.w / own.y) * (1.0 / ROUGH_GAS);
}

// The admissible set: two concave functions of a deviation in the frame, 0 at 0, that must stay above −room.
fn firstBound(f: Frame, d: State) -> f32 { return d.x; }

fn secondBound(f: Frame, d: State) -> f32 { return d.w - 0.5 * dot(d.yz, d.yz) * inverseDensity(f.density + d.x); }

// flux(average + d) − flux(average) in the frame, less a term linear in d whose cell mean is 0.
fn fluxChange(f: Frame, d: State, axis: i32) -> State {
  let velocity = d.y * inverseDensity(f.density + d.x);
  let pressure = (GAMMA - 1.0) * secondBound(f, d);
  return State(d.y, d.y * velocity + pressure, d.z * velocity, (GAMMA * f.internal + d.w + pressure) * velocity);
}

fn isAdmissible(q: State) -> bool { return q.x > TINY && internalEnergy(q) >= -ROUNDING_FLOORS * FLOOR * q.w && q.w > 0.0; }

// An internal energy that rounding has all but erased is raised to half the floor.
fn repaired(q: State) -> State {
  let internal = internalEnergy(q);
  return State(q.xyz, select(q.w, q.w + (0.5 * FLOOR * q.w - internal), internal < 0.25 * FLOOR * q.w));
}

// The two quantities whose minima are reported: density and pressure.
fn watched(q: State) -> vec2f { return vec2f(q.x, (GAMMA - 1.0) * internalEnergy(q)); }

// The size against which each component's variation counts as rounding.
fn componentScale(q: State) -> State {
  let momentum = sqrt(max(q.x, 0.0)) * sqrt(max(q.w, 0.0));
  return State(q.x, momentum, momentum, q.w);
}

fn dampingNoise(largest: State) -> State { return NOISE * componentScale(largest); }
