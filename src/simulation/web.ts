import { findWebAdapter } from '../gpu/device.js';
import type { Platform } from './create.js';

export const webPlatform: Platform = {
  findAdapter: findWebAdapter,
  // Browsers tell at most the machine's memory, roughly, and never the GPU's.
  memory: () => 0.5 * 2 ** 30 * ((globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? 8),
};
