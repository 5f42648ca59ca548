// Runs the built command.
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const COMMAND = resolve(process.env.HWENO_OUT ?? 'dist/lib', 'cli.js');
// Deno's own binary, since its launcher in .bin may not pass signals on.
export const DENO = [resolve('node_modules/deno/deno'), 'run', '-A'];
export const RUNTIMES = { Node: [COMMAND], Deno: [...DENO, COMMAND] };

export function start([program, ...first]: string[], args: string[], cwd: string) {
  const child = spawn(program, [...first, ...args], { cwd });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const ended = new Promise<typeof output & { status: number | null }>((done, fail) => {
    child.on('error', fail).on('close', (status) => done({ ...output, status }));
  });
  return { child, output, ended };
}

/** Waits for something that a running command does, and fails if it ends first. */
export async function until(condition: () => boolean, ended: Promise<{ stderr: string }>) {
  let outcome: { stderr: string } | undefined;
  void ended.then((result) => (outcome = result));
  while (!condition()) {
    if (outcome) throw new Error(`The command ended too soon: ${outcome.stderr}`);
    await setTimeout(2);
  }
}
