import process from 'node:process';
import { Option, type Command } from 'commander';
import type { Case } from '../../case/schema.js';
import { fieldsToNpz, summarise, type Summary } from '../../formats/results.js';
import { createSimulation, errorNorms, exactSolution, loadCase } from '../../node/index.js';
import { svgToPng } from '../../node/png.js';
import { caseFigure } from '../../plot/case-figure.js';
import type { Simulation, SimulationOptions } from '../../simulation/types.js';
import { interruptible } from '../exit.js';
import { OutputFolder, RESULT_FILES } from '../output-folder.js';
import { ProgressBar } from '../progress.js';
import { brief, counted, describeAdapter, duration, rate } from '../text.js';

interface RunOptions {
  readonly cells?: string;
  readonly endTime?: string;
  readonly backend: SimulationOptions['backend'];
  readonly out?: string;
  readonly force?: boolean;
}

function say(line: string): void {
  process.stderr.write(`${line}\n`);
}

function requestedCase(source: string, { cells, endTime }: RunOptions): Promise<Case> {
  return loadCase(source, { ...(cells !== undefined && { cells }), ...(endTime !== undefined && { endTime }) });
}

/** Runs to the case's end, and gives the seconds that it took. */
async function advance(simulation: Simulation, signal: AbortSignal): Promise<number> {
  const { endTime } = simulation.case;
  const bar = new ProgressBar(process.stderr, simulation.time, endTime);
  const start = performance.now();
  try {
    await simulation.advanceTo(endTime, { signal, onProgress: (progress) => bar.update(progress) });
  } finally {
    bar.clear();
  }
  return (performance.now() - start) / 1000;
}

/** The numbers go first: a picture can be drawn again from them. */
async function writeResults(simulation: Simulation, seconds: number, folder: OutputFolder): Promise<Summary> {
  const problem = simulation.case;
  const fields = await simulation.read();
  await folder.write(RESULT_FILES.fields, fieldsToNpz(fields));
  const summary = summarise(simulation, fields, seconds, errorNorms(problem, fields));
  await folder.write(RESULT_FILES.summary, `${JSON.stringify(summary, null, 2)}\n`);
  const exact = fields.grid.dimensions === 1 ? exactSolution(problem, fields.time) : undefined;
  await folder.write(RESULT_FILES.picture, await svgToPng(caseFigure(problem, fields, { exact })));
  return summary;
}

function describeOutcome({ time, steps, retries, seconds, cellStepsPerSecond, errors }: Summary): void {
  const retried = retries > 0 ? `, with ${counted(retries, 'retry', 'retries')}` : '';
  say(`Reached t = ${brief(time, 7)} in ${counted(steps, 'step')}${retried}: ${duration(seconds)}, ${rate(cellStepsPerSecond)}`);
  if (errors) say(`Errors: L1 ${errors.l1.toExponential(3)}, L2 ${errors.l2.toExponential(3)}, Linf ${errors.linf.toExponential(3)}`);
}

async function run(source: string, options: RunOptions, signal: AbortSignal): Promise<void> {
  const problem = await requestedCase(source, options);
  const folder = OutputFolder.claim(problem.name, options);
  let simulation: Simulation | undefined;
  try {
    simulation = await createSimulation(problem, { backend: options.backend });
    signal.throwIfAborted();
    say(`Running ${problem.name} on ${problem.cells.join('x')} cells to t = ${brief(problem.endTime, 7)}`);
    say(`Back end: ${simulation.backend}, on ${describeAdapter(simulation.adapter)}`);
    describeOutcome(await writeResults(simulation, await advance(simulation, signal), folder));
    process.stdout.write(`Wrote ${Object.values(RESULT_FILES).join(', ')} in ${folder.path}\n`);
  } finally {
    simulation?.dispose();
    folder.release();
  }
}

export function addRun(program: Command): void {
  const backend = new Option('--backend <name>', 'where to compute; auto takes the fastest available').choices(['auto', 'gpu', 'cpu']);
  program
    .command('run')
    .description('run a case, and write its fields, a picture and a summary')
    .argument('<case>', 'the name of a built-in case, or a YAML or JSON file')
    .option('--cells <size>', "the grid, such as 480x120 (default: the case's)")
    .option('--end-time <time>', "the time to run to (default: the case's)")
    .addOption(backend.default('auto'))
    .option('--out <folder>', 'where to write (default: results/<case name>, numbered if that is taken)')
    .option('--force', 'overwrite results that the folder already holds')
    .addHelpText('after', '\nExample:\n  hweno run double-mach --cells 480x120')
    .action((source: string, options: RunOptions) => interruptible((signal) => run(source, options, signal)));
}
