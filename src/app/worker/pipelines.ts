// The drawing pipelines of one device. The field is a pipeline constant, so each shader holds only the formula it needs.
import { makeShaderDataDefinitions } from 'webgpu-utils';
import fieldSource from '../../../shaders/render-field.wgsl?raw';
import rangeSource from '../../../shaders/render-range.wgsl?raw';
import drawSource from '../../../shaders/render.wgsl?raw';
import { FIELD_NAMES, type FieldName } from '../../case/schema.js';

export const SCAN_COLUMNS = 64;
export const SCAN_ROWS = 32;
export const STRUCTS = makeShaderDataDefinitions(fieldSource).structs;

const CONSTANTS = [
  ...FIELD_NAMES.map((name, index) => `const FIELD_${name.toUpperCase()} = ${index}u;`),
  `const SCAN_COLUMNS = ${SCAN_COLUMNS};`,
  `const SCAN_ROWS = ${SCAN_ROWS};`,
].join('\n');

export interface FieldPipelines {
  readonly scan: GPUComputePipeline;
  readonly settle: GPUComputePipeline;
  readonly draw: GPURenderPipeline;
}

export class Pipelines {
  readonly rangeLayout: GPUBindGroupLayout;
  readonly drawLayout: GPUBindGroupLayout;
  readonly slabLayout: GPUBindGroupLayout;
  private readonly rangeModule: GPUShaderModule;
  private readonly drawModule: GPUShaderModule;
  private readonly compiled = new Map<string, Promise<FieldPipelines>>();

  constructor(
    readonly device: GPUDevice,
    readonly format: GPUTextureFormat,
  ) {
    const { COMPUTE, FRAGMENT } = GPUShaderStage;
    const layout = (visibility: number, kinds: (GPUBufferBindingType | 'texture')[]): GPUBindGroupLayout =>
      device.createBindGroupLayout({
        entries: kinds.map((type, binding) => ({ binding, visibility, ...(type === 'texture' ? { texture: {} } : { buffer: { type } }) })),
      });
    this.rangeLayout = layout(COMPUTE, ['uniform', 'storage', 'storage']);
    this.drawLayout = layout(FRAGMENT, ['uniform', 'read-only-storage', 'texture']);
    this.slabLayout = layout(COMPUTE | FRAGMENT, ['uniform', 'read-only-storage', 'read-only-storage', 'read-only-storage']);
    this.rangeModule = device.createShaderModule({ label: 'render range', code: [CONSTANTS, fieldSource, rangeSource].join('\n') });
    this.drawModule = device.createShaderModule({ label: 'render', code: [CONSTANTS, fieldSource, drawSource].join('\n') });
  }

  of(field: FieldName, components: number): Promise<FieldPipelines> {
    const key = `${field} ${components}`;
    const pipelines = this.compiled.get(key) ?? this.compile({ FIELD: FIELD_NAMES.indexOf(field), COMPONENTS: components });
    this.compiled.set(key, pipelines);
    return pipelines;
  }

  private async compile(constants: Record<string, number>): Promise<FieldPipelines> {
    const { device, format, rangeModule, drawModule } = this;
    const compute = (entryPoint: string, bindGroupLayouts: GPUBindGroupLayout[]): Promise<GPUComputePipeline> =>
      device.createComputePipelineAsync({
        layout: device.createPipelineLayout({ bindGroupLayouts }),
        compute: { module: rangeModule, entryPoint, constants },
      });
    const [scan, settle, draw] = await Promise.all([
      compute('scan', [this.rangeLayout, this.slabLayout]),
      compute('settle', [this.rangeLayout]),
      device.createRenderPipelineAsync({
        layout: device.createPipelineLayout({ bindGroupLayouts: [this.drawLayout, this.slabLayout] }),
        vertex: { module: drawModule, constants },
        fragment: { module: drawModule, constants, targets: [{ format }] },
      }),
    ]);
    return { scan, settle, draw };
  }
}
