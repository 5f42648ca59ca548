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

var<workgroup> laneSummaries: array<Summary, LANES>;

// Lane 0 gets the summary of the whole workgroup.
fn mergedOverLanes(lane: i32, own: Summary) -> Summary {
  var summary = own;
  for (var stride = LANES / 2; stride > 0; stride /= 2) {
    if (lane >= stride && lane < 2 * stride) { laneSummaries[lane] = summary; }
    workgroupBarrier();
    if (lane < stride) { summary = merged(summary, laneSummaries[lane + stride]); }
  }
  return summary;
}
