// One simulation in the worker. The device's promises drive it, not animation frames, so it goes on in a hidden tab.
import { messageOf } from '../../errors.js';
import type { Fields, Simulation } from '../../simulation/types.js';
import type { Look, Phase, Report, View } from '../protocol.js';
import { Renderer } from './renderer.js';
import type { Screen } from './screen.js';

/** A frame follows each batch. A software adapter draws with the cores that solve, so it draws less often. */
const BATCH_MILLISECONDS = { hardware: 25, software: 120 };

/** What the page wants. It outlives a run, and may change while one is being prepared. */
export interface Wishes {
  playing: boolean;
  visible: boolean;
  picture?: { readonly look: Look; readonly view: View };
}

export class Run {
  private readonly renderer: Renderer;
  private stepping?: { readonly stop: AbortController; readonly since: number; readonly done: Promise<void> };
  private seconds = 0;
  private failed = false;
  private closed = false;
  private drawing = false;
  private stale = false;

  constructor(
    private readonly id: number,
    private readonly simulation: Simulation,
    private readonly screen: Screen,
    private readonly wishes: Readonly<Wishes>,
    private readonly report: (report: Report) => void,
  ) {
    const { deviceState, grid, case: problem } = simulation;
    if (!deviceState) throw new Error('The page draws only from the GPU back end.');
    this.renderer = new Renderer(screen.pipelines, deviceState, grid, problem.equation.gamma ?? 1.4);
  }

  /** Starts or stops stepping, as wished. */
  follow(): void {
    if (this.closed) return;
    if (!this.wishes.playing) this.stepping?.stop.abort();
    else if (this.phase === 'paused') {
      const stop = new AbortController();
      this.stepping = { stop, since: performance.now(), done: this.advance(stop.signal).then(() => this.settle()) };
    }
    this.announce();
  }

  /** Draws now, or after the frame under way. */
  redraw(): void {
    this.stale = true;
    if (!this.drawing) void this.drawWhileStale();
  }

  read(): Promise<Fields> {
    return this.simulation.read();
  }

  /** Only the first failure is told: the others follow from it. */
  fail(message: string): void {
    if (this.closed || this.failed) return;
    this.failed = true;
    this.stepping?.stop.abort();
    this.report({ type: 'failed', run: this.id, message });
    this.announce();
  }

  async close(): Promise<void> {
    this.closed = true;
    this.stepping?.stop.abort();
    await this.stepping?.done;
    this.renderer.dispose();
    this.simulation.dispose();
  }

  private get phase(): Phase {
    if (this.failed) return 'failed';
    if (this.stepping) return 'running';
    return this.simulation.time >= this.simulation.case.endTime ? 'finished' : 'paused';
  }

  private get elapsed(): number {
    return this.seconds + (this.stepping ? (performance.now() - this.stepping.since) / 1000 : 0);
  }

  private announce(): void {
    const { time, steps } = this.simulation;
    if (!this.closed) this.report({ type: 'status', run: this.id, status: { phase: this.phase, time, steps, seconds: this.elapsed } });
  }

  private async advance(signal: AbortSignal): Promise<void> {
    const batchMilliseconds = BATCH_MILLISECONDS[this.screen.adapter.software ? 'software' : 'hardware'];
    const onProgress = (): void => {
      this.announce();
      this.redraw();
    };
    try {
      await this.simulation.advanceTo(this.simulation.case.endTime, { signal, onProgress, batchMilliseconds });
    } catch (error) {
      if (error !== signal.reason) this.fail(messageOf(error));
    }
  }

  private settle(): void {
    this.seconds = this.elapsed;
    this.stepping = undefined;
    this.redraw();
    // Run may have been pressed again while the last batch was finishing.
    this.follow();
  }

  private async drawWhileStale(): Promise<void> {
    this.drawing = true;
    try {
      while (this.stale && !this.closed && this.wishes.visible && this.wishes.picture) {
        this.stale = false;
        const { look, view } = this.wishes.picture;
        const { steps } = this.simulation;
        const range = await this.renderer.draw(this.screen.target, look, view);
        this.report({ type: 'drawn', run: this.id, look, range, steps });
      }
    } catch (error) {
      this.fail(`The picture could not be drawn: ${messageOf(error)}`);
    } finally {
      this.drawing = false;
    }
  }
}
