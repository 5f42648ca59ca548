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

// The built-in power is undefined for a base of 0 or less.
fn host_pow(base: f32, power: f32) -> f32 {
  let size = select(pow(max(abs(base), 1e-37), power), f32(power == 0.0), base == 0.0);
  return select(size, -size, base < 0.0 && host_mod(power, 2.0) == 1.0);
}

fn power2(a: f32) -> f32 { return a * a; }
fn power3(a: f32) -> f32 { return a * a * a; }
fn power4(a: f32) -> f32 { return power2(a * a); }
