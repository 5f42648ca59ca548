// Solid cells. A cell of gas sees each solid neighbour as the mirror image that a wall would give it.

#if ${solids}
// For each cell, ghosts included, a bit for each solid cell of its stencil: bit 0 is cell 1, and bit 8 is cell 9.
@group(0) @binding(8) var<storage, read> solids: array<u32>;
#endif

fn solidsAround(cell: vec2i) -> u32 {
#if ${solids}
  return solids[(cell.y - grid.firstRow + GHOSTS) * pitch() + cell.x + GHOSTS];
#else
  return 0u;
#endif
}

fn isSolid(around: u32, number: u32) -> bool { return (around & (1u << (number - 1u))) != 0u; }

fn mirrored(c: Cell, axis: i32) -> Cell {
  let signs = reflection(axis);
  return Cell(signs * c.u, select(signs, -signs, axis == 0) * c.v, select(signs, -signs, axis == 1) * c.w);
}

fn either(no: Cell, yes: Cell, choice: bool) -> Cell { return Cell(select(no.u, yes.u, choice), select(no.v, yes.v, choice), select(no.w, yes.w, choice)); }

// `x` and `y` are the cells between the corner and the middle, as the middle sees them. At a solid's outer corner
// both mirrors apply and share it; behind two solid cells, gas is out of sight.
fn seenCorner(corner: Cell, x: Cell, y: Cell, cornerSolid: bool, xSolid: bool, ySolid: bool) -> Cell {
  let a = mirrored(y, 0);
  let b = mirrored(x, 1);
  let image = either(either(Cell(0.5 * (a.u + b.u), 0.5 * (a.v + b.v), 0.5 * (a.w + b.w)), b, ySolid), a, xSolid);
  return either(corner, image, cornerSolid || (xSolid && ySolid));
}

fn withWalls(window: Window, around: u32) -> Window {
#if ${solids}
  let middle = window.middle.middle;
  let south = either(window.south.middle, mirrored(middle, 1), isSolid(around, 2));
  let west = either(window.middle.west, mirrored(middle, 0), isSolid(around, 4));
  let east = either(window.middle.east, mirrored(middle, 0), isSolid(around, 6));
  let north = either(window.north.middle, mirrored(middle, 1), isSolid(around, 8));
  let southWest = seenCorner(window.south.west, west, south, isSolid(around, 1), isSolid(around, 4), isSolid(around, 2));
  let southEast = seenCorner(window.south.east, east, south, isSolid(around, 3), isSolid(around, 6), isSolid(around, 2));
  let northWest = seenCorner(window.north.west, west, north, isSolid(around, 7), isSolid(around, 4), isSolid(around, 8));
  let northEast = seenCorner(window.north.east, east, north, isSolid(around, 9), isSolid(around, 6), isSolid(around, 8));
  return Window(Row(southWest, south, southEast), Row(west, middle, east), Row(northWest, north, northEast));
#else
  return window;
#endif
}
