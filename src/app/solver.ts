// The page's end of one worker.
import type { Case } from '../case/schema.js';
import { NoAdapterError } from '../errors.js';
import type { AdapterSummary, Fields } from '../simulation/types.js';
import type { Command, Look, Report, View } from './protocol.js';

export type RunReport = Extract<Report, { run: number }>;

export class Solver {
  /** Rejects with a NoAdapterError if the worker has no WebGPU. */
  readonly adapter: Promise<AdapterSummary>;
  private readonly worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
  private readonly reads = new Map<number, { resolve: (fields: Fields) => void; reject: (error: Error) => void }>();
  private run = 0;
  private requests = 0;

  /** `listener` hears of the latest run only. */
  constructor(canvas: HTMLCanvasElement, listener: (report: RunReport) => void) {
    this.adapter = new Promise((resolve, reject) => {
      this.worker.addEventListener('message', ({ data }: MessageEvent<Report>) => {
        if (data.type === 'adapter') resolve(data.adapter);
        else if (data.type === 'unavailable') reject(new NoAdapterError(data.message));
        else if ('request' in data) this.answer(data);
        else if (data.run === this.run) listener(data);
      });
      this.worker.addEventListener('error', (event) => {
        const message = `The solver stopped: ${event.message || 'its script could not be loaded'}. Reload the page.`;
        reject(new Error(message));
        listener({ type: 'failed', run: this.run, message });
      });
    });
    const offscreen = canvas.transferControlToOffscreen();
    this.send({ type: 'attach', canvas: offscreen }, [offscreen]);
    const tellVisibility = (): void => this.send({ type: 'visible', visible: !document.hidden });
    document.addEventListener('visibilitychange', tellVisibility);
    tellVisibility();
  }

  /** Replaces the run, from t = 0. */
  open(problem: Case, playing: boolean): void {
    this.send({ type: 'open', run: ++this.run, problem, playing });
  }

  play(playing: boolean): void {
    this.send({ type: 'play', playing });
  }

  show(look: Look, view: View): void {
    this.send({ type: 'show', look, view });
  }

  read(): Promise<Fields> {
    return new Promise((resolve, reject) => {
      this.reads.set(++this.requests, { resolve, reject });
      this.send({ type: 'read', request: this.requests });
    });
  }

  private send(command: Command, transfer: Transferable[] = []): void {
    this.worker.postMessage(command, transfer);
  }

  private answer(report: Extract<Report, { request: number }>): void {
    const read = this.reads.get(report.request);
    this.reads.delete(report.request);
    if (report.type === 'fields') read?.resolve(report.fields);
    else read?.reject(new Error(report.message));
  }
}
