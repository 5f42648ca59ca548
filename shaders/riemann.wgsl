// The HLL and HLLC fluxes of the Euler equations, written as the mean flux less a dissipation that is exactly 0
// between equal states, and that a wall's mirror image cancels exactly for mass and energy.

struct Side { q: State, flux: State, velocity: vec2f, pressure: f32, soundSquared: f32 }

fn sideOf(q: State) -> Side {
  let inverse = inverseDensity(q.x);
  let pressure = (GAMMA - 1.0) * internalEnergy(q);
  return Side(q, flux(q, 0), q.yz * inverse, pressure, max(GAMMA * pressure * inverse, 0.0));
}

// Einfeldt's slowest and fastest speeds, with which both fluxes keep density and pressure positive.
fn outerSpeeds(l: Side, r: Side) -> vec2f {
  let roots = sqrt(max(vec2f(l.q.x, r.q.x), vec2f(TINY)));
  let share = roots / (roots.x + roots.y);
  let jump = r.velocity - l.velocity;
  let velocity = dot(share, vec2f(l.velocity.x, r.velocity.x));
  let sound = sqrt(dot(share, vec2f(l.soundSquared, r.soundSquared)) + (0.5 * (GAMMA - 1.0)) * (share.x * share.y) * dot(jump, jump));
  return vec2f(min(l.velocity.x - sqrt(l.soundSquared), velocity - sound), max(r.velocity.x + sqrt(r.soundSquared), velocity + sound));
}

fn hllDissipation(l: Side, r: Side, s: vec2f) -> State {
  let perWidth = 1.0 / max(s.y - s.x, TINY);
  return ((s.y + s.x) * perWidth) * (r.flux - l.flux) - (2.0 * s.x * s.y * perWidth) * (r.q - l.q);
}

// The star state less the outer one, across the wave of this speed. `slip` is the contact's speed less the gas's.
fn starJump(k: Side, speed: f32, contact: f32, slip: f32, gap: f32) -> State {
  return (slip / gap) * State(k.q.x, k.q.x * speed, k.q.z, k.q.w + k.pressure + k.q.x * (speed - k.velocity.x) * contact);
}

// `keep` is the share of HLLC in a blend with HLL.
fn riemannFlux(left: State, right: State, keep: f32) -> State {
  let l = sideOf(left);
  let r = sideOf(right);
  let s = outerSpeeds(l, r);
  var dissipation = hllDissipation(l, r, s);
#if ${hllc}
  let mass = vec2f(l.q.x, r.q.x) * (s - vec2f(l.velocity.x, r.velocity.x));
  let slips = ((r.pressure - l.pressure) - mass.yx * (r.velocity.x - l.velocity.x)) / min(mass.x - mass.y, -TINY);
  let contact = 0.5 * ((l.velocity.x + slips.x) + (r.velocity.x + slips.y));
  let toLeftStar = starJump(l, s.x, contact, slips.x, min(s.x - contact, -TINY));
  let toRightStar = starJump(r, s.y, contact, slips.y, max(s.y - contact, TINY));
  let resolved = abs(contact) * ((right - left) + (toRightStar - toLeftStar)) - (s.x * toLeftStar + s.y * toRightStar);
  // Only rounding in very cold gas puts the contact outside the fan.
  dissipation = select(dissipation, dissipation + keep * (resolved - dissipation), s.x < contact && contact < s.y);
#endif
  return select(select(0.5 * ((l.flux + r.flux) - dissipation), r.flux, s.y <= 0.0), l.flux, s.x >= 0.0);
}

// A face that runs through a shock has very different pressures at its ends. HLLC would let the shock's rows slip
// past one another there, which grows into the carbuncle, so it gives way to HLL.
fn hllcShare(left: Column, right: Column) -> f32 {
  let south = max(internalEnergy(left.south) + internalEnergy(right.south), TINY);
  let north = max(internalEnergy(left.north) + internalEnergy(right.north), TINY);
  return clamp(2.0 - abs(north - south) / (SHOCK_ALONG_FACE * min(south, north)), 0.0, 1.0);
}
