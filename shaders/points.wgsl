// A polynomial's values at the quadrature points.

// A quintic in ξ alone: ca multiplies Pa(ξ).
struct Line { c0: State, c1: State, c2: State, c3: State, c4: State, c5: State }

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
  return Line(p.y.c10 * eta + p.y.c50 * P5(eta), p.c11 * eta, p.x.c21 * eta, p.x.c31 * eta, p.x.c41 * eta, State());
}

fn evenPart(l: Line, xi: f32) -> State { return l.c0 + l.c2 * P2(xi) + l.c4 * P4(xi); }

fn oddPart(l: Line, xi: f32) -> State { return l.c1 * xi + l.c3 * P3(xi) + l.c5 * P5(xi); }

// Three Gauss points at one ξ, from south to north.
struct Column { south: State, middle: State, north: State }

// The west and east faces, and the 3×3 points inside.
struct Points { west: Column, left: Column, centre: Column, right: Column, east: Column }

// The column at side·ξ, where side is −1, 0 or 1.
fn column(p: Polynomial, xi: f32, side: f32) -> Column {
  let middle = evenInEta(p, 0.0);
  let even = evenInEta(p, GAUSS_POINT);
  let odd = oddInEta(p, GAUSS_POINT);
  let mean = evenPart(even, xi) + side * oddPart(even, xi);
  let tilt = evenPart(odd, xi) + side * oddPart(odd, xi);
  return Column(mean - tilt, evenPart(middle, xi) + side * oddPart(middle, xi), mean + tilt);
}

fn pointsOf(p: Polynomial) -> Points {
  return Points(column(p, 0.5, -1.0), column(p, GAUSS_POINT, -1.0), column(p, 0.0, 0.0), column(p, GAUSS_POINT, 1.0), column(p, 0.5, 1.0));
}

fn columnMean(c: Column) -> State { return GAUSS_MIDDLE * c.middle + GAUSS_SIDE * (c.south + c.north); }
