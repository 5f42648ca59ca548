// The build, laid out as an installed package in a folder of its own. test/install does the same with npm itself.
import { cpSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import manifest from '../../package.json';
import { ROOT } from './setup-build.js';

export function layOutPackage({ optional = true } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'hweno-package-'));
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  cpSync(resolve(process.env.HWENO_OUT ?? 'dist/lib'), join(folder, 'dist/lib'), { recursive: true });
  for (const name of Object.keys({ ...manifest.dependencies, ...(optional && manifest.optionalDependencies) })) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
  return { folder, command: join(folder, manifest.bin.hweno) };
}
