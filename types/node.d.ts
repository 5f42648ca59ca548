// For TypeScript 5: see index.d.ts.
/// <reference types="@webgpu/types" />
export * from '../dist/types/node/index.js';
