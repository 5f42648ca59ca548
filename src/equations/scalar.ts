import { CaseError } from '../errors.js';
import { derivative } from '../expression/derivative.js';
import { evaluator, newPoint } from '../expression/evaluate.js';
import type { Expression } from '../expression/tree.js';
import { climb } from '../scheme/search.js';

/** ∂u/∂t + ∂f(u)/∂x + ∂g(u)/∂y = 0. In 1D, g is 0. */
export interface Scalar {
  readonly type: 'scalar';
  readonly components: 1;
  readonly fluxes: readonly [Expression, Expression];
}

/** A scalar law with what its data add: the solution stays in their range, so the speeds there are all that it will meet. */
export interface BoundedScalar extends Scalar {
  readonly low: number;
  readonly high: number;
  /** The largest |f′| and |g′|. */
  readonly speeds: readonly [number, number];
}

const SAMPLES = 4096;

export function functionOfU(expression: Expression): (u: number) => number {
  const [evaluate, point] = [evaluator(expression), newPoint()];
  return (u) => {
    point.u = u;
    return evaluate(point);
  };
}

function largestSpeed(flux: Expression, key: string, low: number, high: number): number {
  const [value, slope] = [flux, derivative(flux, 'u')].map(functionOfU);
  const speed = ([u]: readonly number[]): number => {
    if (Number.isFinite(value(u)) && Number.isFinite(slope(u))) return Math.abs(slope(u));
    throw new CaseError(['equation', key], `the flux or its derivative is not finite at u = ${Number(u.toPrecision(6))}, which is within the range of the data`);
  };
  const spacing = (high - low) / SAMPLES;
  let fastest = high;
  for (let n = 0; n < SAMPLES; n++) if (speed([low + n * spacing]) > speed([fastest])) fastest = low + n * spacing;
  return climb(speed, [fastest], [spacing], [[low, high]]);
}

export function bounded(law: Scalar, low: number, high: number): BoundedScalar {
  return { ...law, low, high, speeds: [largestSpeed(law.fluxes[0], 'fluxX', low, high), largestSpeed(law.fluxes[1], 'fluxY', low, high)] };
}
