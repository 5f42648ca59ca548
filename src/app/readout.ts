// The words and numbers around the figure: time, speed, progress, the adapter, and what went wrong.
import type { Case } from '../case/schema.js';
import { formatNumber } from '../plot/ticks.js';
import type { AdapterSummary } from '../simulation/types.js';
import { cellCount } from './choices.js';
import { find, setText } from './dom.js';
import type { Phase, Status } from './protocol.js';

const PHASES: Record<Phase, string> = { preparing: 'Preparing', running: 'Running', paused: 'Paused', finished: 'Finished', failed: 'Stopped' };
const UNKNOWN = '–';

function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function showStatus(problem: Case, { phase, time, steps, seconds }: Status): void {
  const share = time / problem.endTime;
  const rate = (cellCount(problem.cells) * steps) / seconds;
  document.body.dataset.phase = phase;
  find<HTMLProgressElement>('#progress').value = share;
  setText(find('#phase'), PHASES[phase]);
  setText(find('#time'), `${formatNumber(time)} of ${formatNumber(problem.endTime)}`);
  setText(find('#steps'), steps.toLocaleString('en-GB'));
  setText(find('#speed'), rate > 0 ? `${formatNumber(rate / 1e6, 3)} million cell-steps/s` : UNKNOWN);
  setText(find('#clock-label'), phase === 'finished' ? 'Took' : 'Time left');
  const clock = phase === 'finished' ? seconds : seconds * (1 / share - 1);
  setText(find('#clock'), share > 0 && phase !== 'failed' ? formatDuration(clock) : UNKNOWN);
}

export function showDescription({ name, description }: Case): void {
  document.title = `${name} · OE-HWENO`;
  setText(find('#description'), description ?? '');
}

export function showAdapter({ name, software }: AdapterSummary): void {
  setText(find('#adapter'), name);
  find('#software').hidden = !software;
}

/** No message clears the last one. */
export function showError(message = ''): void {
  setText(find('#error'), message);
}

export function showNoWebGpu(reason: string): void {
  document.body.dataset.phase = 'unavailable';
  setText(find('#no-webgpu-reason'), reason);
  find('#no-webgpu').hidden = false;
}
