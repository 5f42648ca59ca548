import { builtinModules } from 'node:module';
import { defineConfig } from 'vitest/config';
import manifest from './package.json' with { type: 'json' };

const packages = [...Object.keys(manifest.dependencies), ...builtinModules];
const isExternal = (id: string): boolean => id.startsWith('node:') || packages.some((name) => id === name || id.startsWith(`${name}/`));

// `vite build` makes the page; `vite build --mode library` makes the library and the command.
export default defineConfig(({ mode }) =>
  mode === 'library'
    ? {
        publicDir: false,
        build: {
          lib: { entry: { index: 'src/index.ts', node: 'src/node/index.ts' }, formats: ['es'] },
          outDir: process.env.HWENO_OUT ?? 'dist/lib',
          target: 'es2022',
          minify: false,
          rollupOptions: { external: isExternal },
        },
      }
    : {},
);
