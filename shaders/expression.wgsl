// Functions for users' expressions, where WGSL's own are missing, too coarse, or differ from the host's.

// sin(2π·turns) to float32 rounding. The built-in sine promises only 2⁻¹¹.
fn sineOfTurns(turns: f32) -> f32 {
  let half = turns - round(turns);
  let a = 6.283185307179586 * select(half, 0.5 * sign(half) - half, abs(half) > 0.25);
  let s = a * a;
  return a * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0)))));
}

fn host_sin(a: f32) -> f32 { return sineOfTurns(a * 0.15915494309189535); }
fn host_cos(a: f32) -> f32 { return sineOfTurns(0.25 - abs(a) * 0.15915494309189535); }
fn host_tan(a: f32) -> f32 { return host_sin(a) / host_cos(a); }
fn host_tanh(a: f32) -> f32 { return tanh(clamp(a, -10.0, 10.0)); }
fn host_log10(a: f32) -> f32 { return log(a) * 0.4342944819032518; }
fn host_round(a: f32) -> f32 { return floor(a + 0.5); }
fn host_mod(a: f32, b: f32) -> f32 { return a - b * floor(a / b); }

// The built-in inverse functions promise only 4096 units in the last place, and nothing on the axes.
fn host_atan2(y: f32, x: f32) -> f32 {
  let ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37);
  // atan r = π/4 + atan((r − 1)/(r + 1)) keeps the series' argument below tan(π/8).
  let far = ratio > 0.41421356;
  let a = select(ratio, (ratio - 1.0) / (ratio + 1.0), far);
  let s = a * a;
  let series = 1.0 - s * (1.0 / 3.0 - s * (1.0 / 5.0 - s * (1.0 / 7.0 - s * (1.0 / 9.0 - s * (1.0 / 11.0 - s * (1.0 / 13.0 - s / 15.0))))));
  let octant = a * series + select(0.0, 0.7853981633974483, far);
  let quadrant = select(octant, 1.5707963267948966 - octant, abs(y) > abs(x));
  let half = select(quadrant, 3.141592653589793 - quadrant, x < 0.0);
  return select(half, -half, y < 0.0);
}

fn host_atan(a: f32) -> f32 { return host_atan2(a, 1.0); }
fn host_asin(a: f32) -> f32 { return host_atan2(a, sqrt(max((1.0 - a) * (1.0 + a), 0.0))); }
fn host_acos(a: f32) -> f32 { return host_atan2(sqrt(max((1.0 - a) * (1.0 + a), 0.0)), a); }

// The built-in power is undefined for a base of 0 or less.
fn host_pow(base: f32, power: f32) -> f32 {
  let size = select(pow(max(abs(base), 1e-37), power), f32(power == 0.0), base == 0.0);
  return select(size, -size, base < 0.0 && host_mod(power, 2.0) == 1.0);
}

fn power2(a: f32) -> f32 { return a * a; }
fn power3(a: f32) -> f32 { return a * a * a; }
fn power4(a: f32) -> f32 { return power2(a * a); }
