/** Far below the two seconds after which Windows resets a busy GPU, even if a batch takes several times as long as expected. */
export const BATCH_MILLISECONDS = 100;
const LONGEST_BATCH_MILLISECONDS = 500;

/** Sizes batches of steps from how long the latest ones took. */
export class Pacer {
  private stepMilliseconds?: number;
  private latest = 1;

  constructor(private readonly maxAttempts: number) {}

  /** Until a step has been timed it counts as slow. */
  get slow(): boolean {
    return (this.stepMilliseconds ?? Infinity) > BATCH_MILLISECONDS;
  }

  /** `needed` is an estimate of the attempts still to be made; more would only run idle. */
  next(needed: number, milliseconds = BATCH_MILLISECONDS): number {
    const affordable = Math.min(milliseconds, LONGEST_BATCH_MILLISECONDS) / (this.stepMilliseconds ?? Infinity);
    return Math.max(1, Math.floor(Math.min(affordable, needed, 2 * this.latest, this.maxAttempts)));
  }

  finished(attempts: number, steps: number, milliseconds: number): void {
    // Attempts after the stop cost next to nothing, and say nothing about a real step.
    if (steps === 0) return;
    this.latest = Math.max(attempts, this.latest / 2);
    const measured = milliseconds / steps;
    // A slower batch counts at once, a faster one by halves.
    this.stepMilliseconds = Math.max(measured, 0.5 * (measured + (this.stepMilliseconds ?? measured)));
  }
}
