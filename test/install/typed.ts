// Each expected error shows that a type has arrived, and has not decayed to `any`.
import { createSimulation, loadCase, openDevice, type Simulation } from 'oe-hweno';
import { listAdapters } from 'oe-hweno/node';

const { device } = await openDevice();
const simulation: Simulation = await createSimulation(await loadCase('jet', { cells: [32, 16] }), { device });
export const density: Float64Array = (await simulation.read()).density;
export const software: boolean = (await listAdapters())[0].software;

// @ts-expect-error There is no such back end.
await createSimulation(simulation.case, { backend: 'cuda' });
// @ts-expect-error There is no such key.
await loadCase('jet', { endTme: 1 });
// @ts-expect-error A device has no such method.
device.launch();
