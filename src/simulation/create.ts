import { withProblem } from '../case/load.js';
import { initialMoments } from '../case/sample.js';
import type { Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import { openDeviceOn, summariseAdapter, type AdapterFinder } from '../gpu/device.js';
import { GpuSolver, type GpuOptions } from '../gpu/solver.js';
import { SolverSimulation } from './simulation.js';
import { checkState } from './state.js';
import type { SimulationOptions, SimulationState } from './types.js';

/** What differs between a page and a headless runtime. */
export interface Platform {
  readonly findAdapter: AdapterFinder;
  /** Bytes that a grid may take by default. */
  memory(): number;
}

/** For benchmarks and tests, beside the public options. */
export type TuningOptions = Pick<GpuOptions, 'tuning' | 'maxBufferBytes'>;

export async function createSimulationOn(platform: Platform, definition: Case, options: SimulationOptions & TuningOptions = {}): Promise<SolverSimulation> {
  const { backend = 'auto', device, memoryLimit = platform.memory(), skipUniform = true, state } = options;
  if (backend !== 'auto' && backend !== 'gpu') throw new InputError(`Unknown back end "${backend}"; the choices are auto and gpu.`);
  const problem = withProblem(definition, (compiled) => compiled);
  if (state) checkState(problem, state);
  const counters = state ?? { time: 0, steps: 0, retries: 0, repairedEnergy: 0 };
  const getState = (): SimulationState => state ?? { ...counters, moments: withProblem(definition, initialMoments) };
  const opened = device ? { device, adapter: summariseAdapter(device.adapterInfo) } : await openDeviceOn(await platform.findAdapter());
  try {
    const solver = await GpuSolver.create(opened, problem, getState, { ...options, ownsDevice: !device, memoryLimit, skipUniform });
    return new SolverSimulation(problem, solver, counters);
  } catch (error) {
    if (!device) opened.device.destroy();
    throw error;
  }
}
