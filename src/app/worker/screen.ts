// A device, and the canvas that it draws on.
import { NoAdapterError, openDevice } from '../../index.js';
import type { AdapterSummary } from '../../simulation/types.js';
import type { View } from '../protocol.js';
import { Pipelines } from './pipelines.js';

export interface Screen {
  readonly device: GPUDevice;
  readonly adapter: AdapterSummary;
  readonly pipelines: Pipelines;
  /** The texture of the next frame, as near to this size as the device allows. */
  readonly target: (pixels: View['pixels']) => GPUTexture;
}

export async function openScreen(canvas: OffscreenCanvas): Promise<Screen> {
  const { device, adapter } = await openDevice();
  const context = canvas.getContext('webgpu');
  if (!context) throw new NoAdapterError('This browser cannot draw with WebGPU from a worker.');
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format, alphaMode: 'premultiplied' });

  const target = (pixels: View['pixels']): GPUTexture => {
    const [width, height] = pixels.map((count) => Math.min(count, device.limits.maxTextureDimension2D));
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    return context.getCurrentTexture();
  };
  return { device, adapter, pipelines: new Pipelines(device, format), target };
}
