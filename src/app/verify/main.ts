// The verification view's entry. Each run has a worker of its own, so it can be stopped at once.
import { DEFAULT_SECONDS } from '../../verify/study.js';
import { find } from '../dom.js';
import type { Message, Settings } from './worker.js';

const NAMES = ['only', 'seconds'] as const;

const [start, stop] = [find<HTMLButtonElement>('#start'), find<HTMLButtonElement>('#stop')];
const [status, error] = [find('#status'), find('#error')];
const control = (name: keyof Settings): HTMLInputElement => find(`[name=${name}]`);

let worker: Worker | undefined;

function offer(selector: string, content: string, type: string): string {
  const link = find<HTMLAnchorElement>(selector);
  URL.revokeObjectURL(link.href);
  return (link.href = URL.createObjectURL(new Blob([content], { type })));
}

function finish(outcome: string, failure = ''): void {
  worker?.terminate();
  [start.disabled, stop.disabled] = [false, true];
  [status.textContent, error.textContent] = [outcome, failure];
}

function hear({ data }: MessageEvent<Message>): void {
  if (data.type === 'done') {
    offer('#save-json', data.json, 'application/json');
    find<HTMLIFrameElement>('iframe').src = offer('#save-html', data.html, 'text/html');
    find('#results').hidden = false;
    finish(`Finished: ${data.text}.`);
  } else if (data.type === 'failed') finish('', data.text);
  else status.textContent = `${data.text}…`;
}

function run(): void {
  const settings: Settings = { only: control('only').value.trim(), seconds: control('seconds').value.trim() };
  const given = Object.entries(settings).filter(([, text]) => text);
  history.replaceState(null, '', given.length > 0 ? `?${new URLSearchParams(given)}` : location.pathname);
  [start.disabled, stop.disabled] = [true, false];
  [status.textContent, error.textContent] = ['Starting…', ''];
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', hear);
  worker.addEventListener('error', ({ message }) => finish('', `The verification stopped: ${message || 'its script could not be loaded'}.`));
  worker.postMessage(settings);
}

for (const name of NAMES) control(name).value = new URLSearchParams(location.search).get(name) ?? '';
control('seconds').placeholder = String(DEFAULT_SECONDS);
stop.addEventListener('click', () => finish('Stopped.'));
find('form').addEventListener('submit', (event) => {
  event.preventDefault();
  run();
});
