import { gasWaveSpeed, type Euler } from './euler.js';
import type { BoundedScalar, Scalar } from './scalar.js';

export type Equation = Euler | Scalar;

/** An equation with its admissible set, as the solvers take it. */
export type Law = Euler | BoundedScalar;

/** The largest wave speed along x (axis 0) or y (axis 1) of the state that starts at `q[at]`. */
export function waveSpeed(law: Law, q: ArrayLike<number>, at: number, axis: number): number {
  return law.type === 'euler' ? gasWaveSpeed(law.gamma, q, at, axis) : law.speeds[axis];
}
