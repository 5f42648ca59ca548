// Numerical fluxes through a face.
import { ATTEMPT, type Mesh } from './mesh.js';
import type { Physics } from './physics.js';

/** Writes the fluxes between `count` pairs of states. */
export type NumericalFlux = (left: Float64Array, l: number, right: Float64Array, r: number, count: number, axis: number, out: Float64Array) => void;

const rightFluxes = new Float64Array(12);

export function numericalFlux({ attempt }: Mesh, physics: Physics): NumericalFlux {
  return (left, l, right, r, count, axis, out) => {
    const alpha = attempt[ATTEMPT.alpha + axis];
    physics.fluxes(left, l, count, axis, out, 0);
    physics.fluxes(right, r, count, axis, rightFluxes, 0);
    for (let n = 0; n < count * physics.components; n++) out[n] = 0.5 * (out[n] + rightFluxes[n] - alpha * (right[r + n] - left[l + n]));
  };
}
