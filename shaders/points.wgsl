// A polynomial's values at the quadrature points.

// A quintic in ξ alone: ca multiplies Pa(ξ).
struct Line { c0: f32, c1: f32, c2: f32, c3: f32, c4: f32, c5: f32 }

// The basis. Its arguments are constants, so the compiler works it out.
fn P2(s: f32) -> f32 { return s * s - P2_A; }
fn P3(s: f32) -> f32 { return s * (s * s - P3_A); }
fn P4(s: f32) -> f32 { return s * s * (s * s - P4_A) + P4_B; }
fn P5(s: f32) -> f32 { return s * (s * s * (s * s - P5_A) + P5_B); }

// The parts of a polynomial that are even and odd in η, along the line at that η.
fn evenInEta(p: Polynomial, eta: f32) -> Line {
  return Line(
    p.y.c20 * P2(eta) + p.y.c40 * P4(eta), p.x.c10 + p.y.c21 * P2(eta) + p.y.c41 * P4(eta),
    p.x.c20 + p.c22 * P2(eta), p.x.c30 + p.y.c23 * P2(eta), p.x.c40, p.x.c50,
  );
}

// P3 is 0 at the Gauss points, which is where this is used.
fn oddInEta(p: Polynomial, eta: f32) -> Line {
  return Line(p.y.c10 * eta + p.y.c50 * P5(eta), p.c11 * eta, p.x.c21 * eta, p.x.c31 * eta, p.x.c41 * eta, 0.0);
}

fn evenPart(l: Line, xi: f32) -> f32 { return l.c0 + l.c2 * P2(xi) + l.c4 * P4(xi); }

fn oddPart(l: Line, xi: f32) -> f32 { return l.c1 * xi + l.c3 * P3(xi) + l.c5 * P5(xi); }

// The three Gauss points at side·ξ, from south to north. The side is −1, 0 or 1.
fn column(p: Polynomial, xi: f32, side: f32) -> vec3f {
  let middle = evenInEta(p, 0.0);
  let even = evenInEta(p, GAUSS_POINT);
  let odd = oddInEta(p, GAUSS_POINT);
  let mean = evenPart(even, xi) + side * oddPart(even, xi);
  let tilt = evenPart(odd, xi) + side * oddPart(odd, xi);
  return vec3f(mean - tilt, evenPart(middle, xi) + side * oddPart(middle, xi), mean + tilt);
}

// The west and east faces, and the 3×3 points inside.
struct FieldPoints { ${each column: @: vec3f} }

fn pointsOf(p: Polynomial) -> FieldPoints {
  return FieldPoints(column(p, 0.5, -1.0), column(p, GAUSS_POINT, -1.0), column(p, 0.0, 0.0), column(p, GAUSS_POINT, 1.0), column(p, 0.5, 1.0));
}

// The same for all components together.
struct Column { south: State, middle: State, north: State }

struct Points { ${each column: @: Column} }

fn joinedColumn(a: vec3f, b: vec3f, c: vec3f, d: vec3f) -> Column {
  return Column(stateOf(vec4f(a.x, b.x, c.x, d.x)), stateOf(vec4f(a.y, b.y, c.y, d.y)), stateOf(vec4f(a.z, b.z, c.z, d.z)));
}

fn joined(a: FieldPoints, b: FieldPoints, c: FieldPoints, d: FieldPoints) -> Points { return Points(${each column: joinedColumn(a.@, b.@, c.@, d.@)}); }

fn columnMean(c: Column) -> State { return GAUSS_MIDDLE * c.middle + GAUSS_SIDE * (c.south + c.north); }
