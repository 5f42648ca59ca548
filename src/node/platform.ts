import { readFile, stat } from 'node:fs/promises';
import { totalmem } from 'node:os';
import process from 'node:process';
import { InputError, messageOf } from '../errors.js';
import { formatBytes } from '../memory.js';
import type { Platform } from '../simulation/create.js';
import { findHeadlessAdapter } from './adapters.js';

export const headlessPlatform: Platform = {
  findAdapter: findHeadlessAdapter,
  // Half is left for the host's float64 copy of the moments, and for everything else.
  memory: () => 0.5 * Math.min(totalmem(), process.constrainedMemory?.() || Infinity),
};

/** Reads a user's file, or resolves to undefined if there is none. */
export async function readInputFile(path: string, limit: number): Promise<Uint8Array | undefined> {
  try {
    const status = await stat(path);
    if (!status.isFile()) throw new InputError(`${path} is not a file.`);
    if (status.size > limit) throw new InputError(`${path} has ${formatBytes(status.size)}, and the limit is ${formatBytes(limit)}.`);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}
