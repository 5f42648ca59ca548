// Shares a task among threads. Each takes the next band of rows until none is left; the calling thread takes part.
import type { Mesh } from './mesh.js';
import { TASKS, tasksOn, type Task, type Tasks } from './tasks.js';

/** What a worker is sent. */
export interface Assignment {
  readonly mesh: Mesh;
  readonly bands: number;
  readonly signals: Int32Array;
}

/** Starts a worker that calls `assist`, and then ends. */
export type WorkerStarter = (assignment: Assignment) => void;

const [ROUND, TASK, NEXT_BAND, BANDS_DONE, FAULT] = [0, 1, 2, 3, 4];
const STOP = -1;

function takeBands({ mesh, bands, signals }: Assignment, tasks: Tasks): void {
  const edge = (band: number): number => Math.floor((band * mesh.grid.ny) / bands);
  for (let band = Atomics.add(signals, NEXT_BAND, 1); band < bands; band = Atomics.add(signals, NEXT_BAND, 1)) {
    try {
      tasks[TASKS[Atomics.load(signals, TASK)]](edge(band), edge(band + 1));
    } catch (error) {
      Atomics.store(signals, FAULT, 1);
      throw error;
    } finally {
      Atomics.add(signals, BANDS_DONE, 1);
      Atomics.notify(signals, BANDS_DONE);
    }
  }
}

/** A worker's whole life. */
export function assist(assignment: Assignment): void {
  const { mesh, signals } = assignment;
  const tasks = tasksOn(mesh);
  for (let round = Atomics.load(signals, ROUND); round !== STOP; round = Atomics.load(signals, ROUND)) {
    takeBands(assignment, tasks);
    Atomics.wait(signals, ROUND, round);
  }
}

/** Each band repeats two rows of its neighbours' work. Several a thread even out the rows that are cheap, being uniform. */
function bandsFor(rows: number, threads: number): number {
  return threads === 1 ? 1 : threads * Math.max(1, Math.min(4, Math.floor(rows / threads / 24)));
}

export class Threads {
  private readonly assignment: Assignment;
  private readonly tasks: Tasks;
  /** A page's main thread may not sleep. */
  private readonly maySleep = !('document' in globalThis);

  constructor(mesh: Mesh, count: number, startWorker?: WorkerStarter) {
    const bands = bandsFor(mesh.grid.ny, count);
    const signals = new Int32Array(count > 1 ? new SharedArrayBuffer(20) : new ArrayBuffer(20));
    signals[NEXT_BAND] = bands;
    this.assignment = { mesh, bands, signals };
    this.tasks = tasksOn(mesh);
    for (let n = 1; n < count; n++) startWorker?.(this.assignment);
  }

  /** Returns when every band is done. A worker that has not started yet is not waited for. */
  run(task: Task): void {
    const { bands, signals } = this.assignment;
    Atomics.store(signals, TASK, TASKS.indexOf(task));
    Atomics.store(signals, BANDS_DONE, 0);
    Atomics.store(signals, NEXT_BAND, 0);
    this.announce((signals[ROUND] + 1) % 2 ** 30);
    takeBands(this.assignment, this.tasks);
    for (let done = Atomics.load(signals, BANDS_DONE); done < bands; done = Atomics.load(signals, BANDS_DONE)) {
      if (this.maySleep) Atomics.wait(signals, BANDS_DONE, done);
    }
    if (Atomics.load(signals, FAULT)) throw new Error('A thread of the cpu back end failed.');
  }

  stop(): void {
    this.announce(STOP);
  }

  private announce(round: number): void {
    Atomics.store(this.assignment.signals, ROUND, round);
    Atomics.notify(this.assignment.signals, ROUND);
  }
}
