// Colours the pixels of the view that fall in one slab.

@group(0) @binding(1) var<storage, read> ends: vec2f;
@group(0) @binding(2) var colours: texture_2d<f32>;

const MAX_SAMPLES = 4;

// Where a value lies on the colour scale, from 0 to 1. A uniform field takes the middle.
fn shareOf(value: f32) -> f32 {
  if (ends.x == ends.y) { return 0.5; }
  if (picture.logarithmic != 0) {
    if (value <= 0) { return select(0.0, 1.0, ends.x > ends.y); }
    return saturate((log2(value) - log2(ends.x)) / (log2(ends.y) - log2(ends.x)));
  }
  return saturate((value - ends.x) / (ends.y - ends.x));
}

// One triangle that covers the canvas.
@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1) * 4 - 1, f32(index >> 1) * 4 - 1, 0, 1);
}

@fragment
fn shade(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let footprint = picture.extent / picture.pixels * vec2f(1, -1);
  let centre = picture.corner + pixel.xy * footprint;
  let first = vec2i(0, rows.first);
  let last = vec2i(picture.cells.x, rows.end) - 1;
  if (any(vec2i(floor(centre)) < first) || any(vec2i(floor(centre)) > last)) { discard; }

  // A pixel that covers several cells averages them, or thin shocks would break up.
  let samples = clamp(vec2i(ceil(abs(footprint) - 0.01)), vec2i(1), vec2i(MAX_SAMPLES));
  var sum = 0.0;
  for (var j = 0; j < samples.y; j++) {
    for (var i = 0; i < samples.x; i++) {
      let point = centre + ((vec2f(vec2i(i, j)) + 0.5) / vec2f(samples) - 0.5) * footprint;
      sum += shareOf(fieldAt(clamp(vec2i(floor(point)), first, last)));
    }
  }
  let level = round(sum / f32(samples.x * samples.y) * f32(textureDimensions(colours).x - 1));
  return textureLoad(colours, vec2i(i32(level), 0), 0);
}
