// The fine solution of double Mach reflection, and the distance to it.
import { InputError } from '../src/errors.js';
import { decodeNpy } from '../src/formats/npy.js';

const [NX, NY] = [480, 120];

/** The fine density, averaged down to a grid. It is loaded only when asked for. */
export async function fineDensity([nx, ny]: readonly number[]): Promise<Float64Array> {
  const [across, up] = [NX / nx, NY / ny];
  if (!Number.isInteger(across) || !Number.isInteger(up)) {
    throw new InputError(`The reference has ${NX}x${NY} cells, and cannot be averaged to ${nx}x${ny}. Take a grid that divides it, such as 240x60.`);
  }
  const { default: address } = await import('./reference/double-mach-athena-480x120.npy?url&inline');
  const { data } = decodeNpy(Uint8Array.from(atob(address.slice(address.indexOf(',') + 1)), (character) => character.charCodeAt(0)));
  const averages = new Float64Array(nx * ny);
  data.forEach((value, n) => (averages[Math.floor(n / NX / up) * nx + Math.floor((n % NX) / across)] += value / (across * up)));
  return averages;
}

/** Σ|ρ − reference| / Σ reference. */
export function distanceTo(reference: Float64Array, density: Float64Array): number {
  return reference.reduce((sum, value, n) => sum + Math.abs(density[n] - value), 0) / reference.reduce((sum, value) => sum + value, 0);
}
