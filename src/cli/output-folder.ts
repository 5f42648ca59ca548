// The folder of one run's results. Nothing in it is overwritten unasked, and no file is ever seen half written.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import process from 'node:process';
import { InputError, messageOf } from '../errors.js';
import { OutputError } from './exit.js';

export const RESULT_FILES = { fields: 'final.npz', picture: 'final.png', summary: 'summary.json' } as const;

/** Marks a folder whose run is under way, so that two runs started together do not share it. */
const CLAIM = '.hweno-running';
const OWNER = `${process.pid} ${hostname()}`;

const REASONS: Record<string, string | undefined> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  ENOTDIR: 'a file stands where a folder is needed',
  EEXIST: 'a file stands where a folder is needed',
  EISDIR: 'a folder has that name',
  ENAMETOOLONG: 'the name is too long',
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';
const reasonOf = (error: unknown): string => REASONS[codeOf(error)] ?? messageOf(error);

/** A case's name is free text. As a folder's name it must be one visible path segment. */
export function folderName(caseName: string): string {
  return [...caseName.replace(/[^\p{L}\p{M}\p{N}._+=-]+/gu, '-')].slice(0, 60).join('').replace(/^[.-]+|[.-]+$/g, '') || 'case';
}

/** Whether the claim was left by a process on this machine that has since died. */
function isAbandoned(claim: string): boolean {
  const [pid, host] = readFileSync(claim, 'utf8').split(' ');
  if (host !== hostname() || !(Number(pid) > 0)) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

/** Takes the folder, which also shows that it can be written to, or says why it is not free. */
function tryClaim(path: string, force: boolean): string | undefined {
  mkdirSync(path, { recursive: true });
  const held = readdirSync(path).filter((name) => Object.values<string>(RESULT_FILES).includes(name));
  if (held.length > 0 && !force) return `already holds results (${held.sort().join(', ')})`;
  const claim = join(path, CLAIM);
  if (existsSync(claim) && (force || isAbandoned(claim))) rmSync(claim, { force: true });
  try {
    writeFileSync(claim, OWNER, { flag: 'wx' });
    return undefined;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return 'is in use by another run';
    throw error;
  }
}

/** The folder and those above it that do not exist yet, innermost first. */
function missingFolders(path: string): string[] {
  return existsSync(path) || dirname(path) === path ? [] : [path, ...missingFolders(dirname(path))];
}

export class OutputFolder {
  private constructor(
    readonly path: string,
    private readonly created: readonly string[],
  ) {
    process.on('exit', this.release);
  }

  /** Takes `out`, or else the first free one of results/<name>, results/<name>-2, … With `force`, any folder counts as free. */
  static claim(caseName: string, { out, force = false }: { out?: string; force?: boolean }): OutputFolder {
    if (out === '') throw new InputError('--out needs the name of a folder.');
    for (let number = 1; ; number++) {
      const path = out ?? join('results', folderName(caseName) + (number > 1 ? `-${number}` : ''));
      const created = missingFolders(resolve(path));
      let obstacle: string | undefined;
      try {
        if (out === undefined && existsSync(path) && !statSync(path).isDirectory()) continue;
        obstacle = tryClaim(path, force);
      } catch (error) {
        throw new InputError(`Cannot write to ${path}: ${reasonOf(error)}. Choose another folder with --out.`);
      }
      if (obstacle === undefined) return new OutputFolder(path, created);
      if (out !== undefined) throw new InputError(`${path} ${obstacle}. Choose another folder with --out, or add --force to overwrite.`);
    }
  }

  async write(name: string, content: Uint8Array | string): Promise<void> {
    const target = join(this.path, name);
    const temporary = join(this.path, `.${name}.${process.pid}.tmp`);
    try {
      const file = await open(temporary, 'w');
      try {
        await file.writeFile(content);
        await file.sync();
      } finally {
        await file.close();
      }
      await rename(temporary, target);
    } catch (error) {
      await rm(temporary, { force: true }).catch(() => undefined);
      throw new OutputError(`Cannot write ${target}: ${reasonOf(error)}.`);
    }
  }

  /** Gives the folder up, and removes it if it was made for this run and is still empty. */
  readonly release = (): void => {
    process.off('exit', this.release);
    try {
      rmSync(join(this.path, CLAIM), { force: true });
      for (const folder of this.created) rmdirSync(folder);
    } catch {
      // It holds files, so it stays.
    }
  };
}
