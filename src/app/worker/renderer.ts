// Draws one simulation straight from the solver's buffers. Only the scale's two ends come back to the host.
import { makeStructuredView } from 'webgpu-utils';
import type { ColourMapName, FieldName } from '../../case/schema.js';
import { COLOUR_LEVELS, colourTable } from '../../plot/colours.js';
import type { Grid } from '../../scheme/grid.js';
import type { DeviceState } from '../../simulation/types.js';
import type { Interval, Look, View } from '../protocol.js';
import { SCAN_COLUMNS, SCAN_ROWS, STRUCTS, type FieldPipelines, type Pipelines } from './pipelines.js';

const ENDS_BYTES = 8;
const FOUND_BYTES = 12;

/** What the shader's value is multiplied by to give the case's units. The case's own values may not fit a float32. */
function unitOf(field: FieldName, [density, momentum, , energy]: readonly number[], dx: number): number {
  const speed = momentum / density;
  const units: Record<FieldName, number> = {
    u: density, density, pressure: energy, energy, temperature: energy / density, mach: 1,
    speed, velocityX: speed, velocityY: speed, vorticity: speed / dx, schlieren: 1 / dx,
  };
  return units[field];
}

export class Renderer {
  private readonly owned: (GPUBuffer | GPUTexture)[] = [];
  private readonly picture = makeStructuredView(STRUCTS.Picture);
  private readonly buffers: Record<'picture' | 'found' | 'ends' | 'readback', GPUBuffer>;
  private readonly colours: GPUTexture;
  private readonly rangeGroup: GPUBindGroup;
  private readonly drawGroup: GPUBindGroup;
  private readonly slabs: { readonly group: GPUBindGroup; readonly rows: number }[];
  private colourMap?: ColourMapName;

  constructor(
    private readonly pipelines: Pipelines,
    private readonly state: DeviceState,
    private readonly grid: Grid,
    private readonly gamma: number,
  ) {
    const { device, slabs } = state;
    const { UNIFORM, STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const buffer = (size: number, usage: number): GPUBuffer => this.own(device.createBuffer({ label: 'render', size, usage }));
    const group = (layout: GPUBindGroupLayout, resources: (GPUBuffer | GPUTextureView)[]): GPUBindGroup =>
      device.createBindGroup({
        layout,
        entries: resources.map((item, binding) => ({ binding, resource: 'size' in item ? { buffer: item } : item })),
      });

    this.buffers = {
      picture: buffer(this.picture.arrayBuffer.byteLength, UNIFORM | COPY_DST),
      found: buffer(FOUND_BYTES, STORAGE | COPY_DST),
      ends: buffer(ENDS_BYTES, STORAGE | COPY_SRC),
      readback: buffer(ENDS_BYTES, MAP_READ | COPY_DST),
    };
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.colours = this.own(device.createTexture({ size: [COLOUR_LEVELS, 1], format: 'rgba8unorm', usage }));
    const { picture, found, ends } = this.buffers;
    this.rangeGroup = group(pipelines.rangeLayout, [picture, found, ends]);
    this.drawGroup = group(pipelines.drawLayout, [picture, ends, this.colours.createView()]);

    const rows = makeStructuredView(STRUCTS.Rows);
    this.slabs = slabs.map((slab, index) => {
      const [below, above] = [slabs[index - 1] ?? slab, slabs[index + 1] ?? slab];
      const uniform = buffer(rows.arrayBuffer.byteLength, UNIFORM | COPY_DST);
      rows.set({ firstBelow: below.firstRow, first: slab.firstRow, end: slab.endRow });
      device.queue.writeBuffer(uniform, 0, rows.arrayBuffer);
      return { group: group(pipelines.slabLayout, [uniform, below.buffer, slab.buffer, above.buffer]), rows: slab.endRow - slab.firstRow };
    });
  }

  /** Resolves with the scale's ends, in the case's units, once the picture is done. One call at a time. */
  async draw(target: (pixels: View['pixels']) => GPUTexture, look: Look, view: View): Promise<Interval> {
    const { device, units } = this.state;
    const { ends, readback } = this.buffers;
    const pipelines = await this.pipelines.of(look.field, units.length);
    if (this.owned.length === 0) throw new Error('The renderer has been disposed.');
    const unit = unitOf(look.field, units, this.grid.dx);
    const texture = target(view.pixels);
    this.describe(look, view, texture, unit);

    const encoder = device.createCommandEncoder({ label: 'render' });
    this.encodeRange(encoder, pipelines, look);
    this.encodePicture(encoder, pipelines, texture);
    encoder.copyBufferToBuffer(ends, 0, readback, 0, ENDS_BYTES);
    device.queue.submit([encoder.finish()]);

    await readback.mapAsync(GPUMapMode.READ);
    const [low, high] = new Float32Array(readback.getMappedRange());
    readback.unmap();
    return look.range ?? [low * unit, high * unit];
  }

  dispose(): void {
    for (const resource of this.owned.splice(0)) resource.destroy();
  }

  private own<Resource extends GPUBuffer | GPUTexture>(resource: Resource): Resource {
    this.owned.push(resource);
    return resource;
  }

  private describe(look: Look, { x, y }: View, texture: GPUTexture, unit: number): void {
    const { queue } = this.state.device;
    const { nx, ny, x0, y0, dx, dy } = this.grid;
    this.picture.set({
      corner: [(x[0] - x0) / dx, (y[1] - y0) / dy],
      extent: [(x[1] - x[0]) / dx, (y[1] - y[0]) / dy],
      pixels: [texture.width, texture.height],
      cells: [nx, ny],
      ends: (look.range ?? [0, 0]).map((end) => end / unit),
      aspect: dx / dy,
      gamma: this.gamma,
      logarithmic: Number(look.scale === 'log'),
      fixedEnds: Number(look.range !== undefined),
      centred: Number(look.colourMap === 'red-blue'),
    });
    queue.writeBuffer(this.buffers.picture, 0, this.picture.arrayBuffer);
    if (look.colourMap !== this.colourMap) queue.writeTexture({ texture: this.colours }, colourTable(look.colourMap), {}, [COLOUR_LEVELS, 1]);
    this.colourMap = look.colourMap;
  }

  private encodeRange(encoder: GPUCommandEncoder, { scan, settle }: FieldPipelines, look: Look): void {
    encoder.clearBuffer(this.buffers.found);
    const pass = encoder.beginComputePass();
    pass.setBindGroup(0, this.rangeGroup);
    pass.setPipeline(scan);
    for (const { group, rows } of look.range ? [] : this.slabs) {
      pass.setBindGroup(1, group);
      pass.dispatchWorkgroups(Math.ceil(this.grid.nx / SCAN_COLUMNS), Math.ceil(rows / SCAN_ROWS));
    }
    pass.setPipeline(settle);
    pass.dispatchWorkgroups(1);
    pass.end();
  }

  private encodePicture(encoder: GPUCommandEncoder, { draw }: FieldPipelines, texture: GPUTexture): void {
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view: texture.createView(), loadOp: 'clear', storeOp: 'store' }] });
    pass.setPipeline(draw);
    pass.setBindGroup(0, this.drawGroup);
    for (const { group } of this.slabs) {
      pass.setBindGroup(1, group);
      pass.draw(3);
    }
    pass.end();
  }
}
