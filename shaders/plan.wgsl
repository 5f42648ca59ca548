// Chooses the next attempt at a step, or waits for the host.

@group(0) @binding(1) var<storage, read_write> control: Control;
@group(0) @binding(2) var<storage, read_write> dispatches: array<u32>;

// ω★ of the optimal decomposition. cos(arccos(a)/3) is the largest root of 4c³ − 3c = a, and
// Newton's method finds it more exactly than WGSL's cos and acos.
fn optimalWeight(theta: f32) -> f32 {
  let z = 78.0 * theta * theta + 46.0;
  let a = (1476.0 * theta * theta - 244.0) / (z * sqrt(z));
  var c = 1.0;
  for (var n = 0; n < 7; n++) { c = (8.0 * c * c * c + a) / (12.0 * c * c - 3.0); }
  return 3.0 / (14.0 + 2.0 * sqrt(z) * c);
}

@compute @workgroup_size(1)
fn main() {
  for (var n = 0u; n < arrayLength(&dispatches); n++) { dispatches[n] = u32(n % 3u != 0u); }
  if (control.status > WAITING) { return; }

  let remaining = between(control.time, control.stopTime);
  if (all(remaining == Ticks()) || control.steps >= control.stopStep) {
    control.status = WAITING;
    return;
  }

  let speed = max(control.speed, control.inflowSpeed);
  let natural = grid.cfl / max(dot(speed, grid.stepWeight), TINY);
  let lands = natural >= timeOf(remaining) && control.halvings == 0u;
  let ticks = select(ticksOf(ldexp(min(natural, timeOf(remaining)), -i32(control.halvings))), remaining, lands);
  let rate = speed * grid.inverseSpacing;
  let theta = clamp((rate.x - rate.y) / max(rate.x + rate.y, TINY), -1.0, 1.0);

  control.stepTicks = ticks;
  control.dt = timeOf(ticks);
  control.alpha = speed * f32(1u << control.alphaDoublings);
  control.decomposition = vec2f(optimalWeight(theta), theta);
  control.strained = u32(control.halvings >= STRAINED_HALVINGS || natural < STRAINED_SHARE * control.longestStep);
  control.status = select(RUNNING, COLLAPSED, all(ticks == Ticks()) || control.strain > MAX_STRAIN);
  control.repaired = 0.0;
  if (control.status == RUNNING) { control.failedCell = NO_CELL; }
}
