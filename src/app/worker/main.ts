// The worker's entry: it obeys the page's commands.
import type { Case } from '../../case/schema.js';
import { messageOf } from '../../errors.js';
import { createSimulation } from '../../index.js';
import type { Command, Report } from '../protocol.js';
import { Run, type Wishes } from './run.js';
import { openScreen, type Screen } from './screen.js';

const report = (message: Report): void => postMessage(message);

const wishes: Wishes = { playing: true, visible: true };
let canvas: OffscreenCanvas;
let screen: Screen | undefined;
let run: Run | undefined;
let wanted = 0;
/** Runs open one after another, so that two grids never hold the device's memory at once. */
let queue = Promise.resolve();

/** A lost device is replaced when the next run opens. */
async function currentScreen(): Promise<Screen> {
  if (screen) return screen;
  screen = await openScreen(canvas);
  screen.device.addEventListener('uncapturederror', ({ error }) => run?.fail(`WebGPU reported an error: ${error.message}`));
  void screen.device.lost.then(({ message }) => {
    screen = undefined;
    run?.fail(`The WebGPU device was lost. ${message}`);
  });
  report({ type: 'adapter', adapter: screen.adapter });
  return screen;
}

async function attach(): Promise<void> {
  try {
    await currentScreen();
  } catch (error) {
    report({ type: 'unavailable', message: messageOf(error) });
  }
}

async function open(id: number, problem: Case): Promise<void> {
  try {
    if (id !== wanted) return;
    const target = await currentScreen();
    const simulation = await createSimulation(problem, { backend: 'gpu', device: target.device });
    if (id !== wanted) return simulation.dispose();
    run = new Run(id, simulation, target, wishes, report);
    run.redraw();
    run.follow();
  } catch (error) {
    report({ type: 'failed', run: id, message: messageOf(error) });
  }
}

async function read(request: number): Promise<void> {
  try {
    if (!run) throw new Error('No run is open.');
    report({ type: 'fields', request, fields: await run.read() });
  } catch (error) {
    report({ type: 'refused', request, message: messageOf(error) });
  }
}

function obey(command: Command): void {
  switch (command.type) {
    case 'attach':
      canvas = command.canvas;
      queue = queue.then(attach);
      return;
    case 'open': {
      const closing = run?.close();
      run = undefined;
      wanted = command.run;
      wishes.playing = command.playing;
      queue = Promise.allSettled([queue, closing]).then(() => open(command.run, command.problem));
      return;
    }
    case 'play':
      wishes.playing = command.playing;
      return run?.follow();
    case 'show':
      wishes.picture = command;
      return run?.redraw();
    case 'visible':
      wishes.visible = command.visible;
      return run?.redraw();
    case 'read':
      queue = queue.then(() => read(command.request));
  }
}

addEventListener('message', ({ data }: MessageEvent<Command>) => obey(data));
