// Sod's shock tube in float64, against its exact solution.
import { createSimulation, errorNorms, loadCase } from 'oe-hweno';

const sod = await loadCase('sod', { cells: 100 });
const simulation = await createSimulation(sod, { backend: 'cpu' });
await simulation.advanceTo(sod.endTime);
const fields = await simulation.read();
simulation.dispose();

console.log(`L1 error of the density: ${errorNorms(sod, fields)?.l1}`);
