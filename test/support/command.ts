// Runs the built command.
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DENO as DENO_BINARY, start as startProgram } from './process.js';

export const COMMAND = resolve(process.env.HWENO_OUT ?? 'dist/lib', 'cli.js');
export const DENO = [DENO_BINARY, 'run', '-A'];
export const RUNTIMES = { Node: [COMMAND], Deno: [...DENO, COMMAND] };

export const start = (runtime: string[], args: string[], cwd: string) => startProgram([...runtime, ...args], { cwd });

/** Waits for something that a running command does, and fails if it ends first. */
export async function until(condition: () => boolean, ended: Promise<{ stderr: string }>) {
  let outcome: { stderr: string } | undefined;
  void ended.then((result) => (outcome = result));
  while (!condition()) {
    if (outcome) throw new Error(`The command ended too soon: ${outcome.stderr}`);
    await setTimeout(2);
  }
}
