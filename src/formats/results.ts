// What a run leaves: its fields as an .npz archive, and its summary.
import { version } from '../../package.json';
import type { Case } from '../case/schema.js';
import type { Fields, Simulation } from '../simulation/types.js';
import { encodeNpz, type NamedArrays } from './npz.js';

export const VERSION: string = version;

export interface Summary {
  /** Of the package. */
  readonly version: string;
  readonly case: Case;
  readonly backend: Simulation['backend'];
  readonly adapter: string;
  readonly softwareAdapter: boolean;
  readonly time: number;
  readonly steps: number;
  readonly retries: number;
  /** Spent on the steps, without setting up or writing files. */
  readonly seconds: number;
  readonly cellStepsPerSecond: number;
  /** Of the final state. A scalar law has neither. */
  readonly minDensity?: number;
  readonly minPressure?: number;
  readonly floorEnergy: number;
  readonly errors?: { readonly l1: number; readonly l2: number; readonly linf: number };
}

type Run = Pick<Simulation, 'case' | 'backend' | 'adapter' | 'steps' | 'retries' | 'floorEnergy'>;

const CELL_ARRAYS = ['density', 'momentumX', 'momentumY', 'energy', 'pressure', 'u'] as const;

export function fieldsToNpz(fields: Fields): Uint8Array {
  const { nx, ny, dimensions } = fields.grid;
  const arrays: NamedArrays = { time: { shape: [], data: Float64Array.of(fields.time) }, x: { shape: [nx], data: fields.x } };
  if (fields.y) arrays.y = { shape: [ny], data: fields.y };
  for (const name of CELL_ARRAYS) {
    const data = fields[name];
    if (data) arrays[name] = { shape: dimensions === 1 ? [nx] : [ny, nx], data };
  }
  return encodeNpz(arrays);
}

export function summarise(run: Run, fields: Fields, seconds: number, errors?: Summary['errors']): Summary {
  const least = (values?: Float64Array): number | undefined => values?.reduce((low, value) => Math.min(low, value));
  return {
    version: VERSION,
    case: run.case,
    backend: run.backend,
    adapter: run.adapter.name,
    softwareAdapter: run.adapter.software,
    time: fields.time,
    steps: run.steps,
    retries: run.retries,
    seconds,
    cellStepsPerSecond: seconds > 0 ? (fields.grid.nx * fields.grid.ny * run.steps) / seconds : 0,
    minDensity: least(fields.density),
    minPressure: least(fields.pressure),
    floorEnergy: run.floorEnergy,
    errors,
  };
}
