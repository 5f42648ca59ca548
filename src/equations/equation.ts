import { gasWaveSpeed, type Euler } from './euler.js';

export type Equation = Euler;

/** The largest wave speed along x (axis 0) or y (axis 1) of the state that starts at `q[at]`. */
export function waveSpeed(equation: Equation, q: ArrayLike<number>, at: number, axis: number): number {
  return gasWaveSpeed(equation.gamma, q, at, axis);
}
