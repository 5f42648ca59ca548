// What a stage's result says about the whole domain, gathered by tile and then over the tiles, always in the same order.

struct Summary {
  low: State,
  high: State,
  sum: State,
  speed: vec2f,
  minima: vec2f,
  repaired: f32,
  failedCell: u32,
}

const HUGE = 3e38;

fn emptySummary() -> Summary { return Summary(State(HUGE), State(-HUGE), State(), vec2f(), vec2f(HUGE), 0.0, NO_CELL); }

fn merged(a: Summary, b: Summary) -> Summary {
  return Summary(
    min(a.low, b.low), max(a.high, b.high), a.sum + b.sum, max(a.speed, b.speed), min(a.minima, b.minima),
    a.repaired + b.repaired, min(a.failedCell, b.failedCell),
  );
}

fn putSummary(place: i32, s: Summary) {
  put(2 * place, 0, s.low);
  put(2 * place, 1, s.high);
  put(2 * place, 2, s.sum);
  exchange[2 * place + 1] = bitcast<vec4u>(vec4f(s.speed, s.minima));
  exchange[2 * place + LANES + 2] = vec4u(bitcast<u32>(s.repaired), s.failedCell, 0u, 0u);
}

fn takeSummary(place: i32) -> Summary {
  let extremes = bitcast<vec4f>(exchange[2 * place + 1]);
  let rest = exchange[2 * place + LANES + 2];
  return Summary(take(2 * place, 0), take(2 * place, 1), take(2 * place, 2), extremes.xy, extremes.zw, bitcast<f32>(rest.x), rest.y);
}

// Lane 0 gets the summary of the whole workgroup: the upper half of the lanes hand theirs to the lower, again and again.
fn mergedOverLanes(lane: i32, own: Summary) -> Summary {
  var summary = own;
  for (var count = LANES; count > 1; count = (count + 1) / 2) {
    let half = (count + 1) / 2;
    workgroupBarrier();
    if (lane >= half && lane < count) { putSummary(lane - half, summary); }
    workgroupBarrier();
    if (lane < count - half) { summary = merged(summary, takeSummary(lane)); }
  }
  return summary;
}
