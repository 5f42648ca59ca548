// The page's entry.
import { messageOf, NoAdapterError } from '../errors.js';
import type { Fields } from '../simulation/types.js';
import { showError, showNoWebGpu } from './readout.js';
import { Workbench } from './workbench.js';

declare global {
  interface Window {
    /** For the browser's console and for scripts. */
    hweno?: { read(): Promise<Fields> };
  }
}

try {
  if (!isSecureContext) throw new NoAdapterError('This address is neither HTTPS nor localhost.');
  if (!navigator.gpu) throw new NoAdapterError('This browser does not offer WebGPU.');
  const workbench = new Workbench();
  window.hweno = { read: () => workbench.read() };
  await workbench.start();
} catch (error) {
  if (error instanceof NoAdapterError) showNoWebGpu(error.message);
  else showError(messageOf(error));
}
