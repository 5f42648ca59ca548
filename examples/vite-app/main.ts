// Runs a 2D Riemann problem in a page, and draws its density in grey.
import { createSimulation, loadCase, type GasFields } from 'oe-hweno';

const canvas = document.querySelector('canvas')!;
const output = document.querySelector('output')!;

function draw({ grid: { nx, ny }, density }: GasFields): void {
  const image = new ImageData(nx, ny);
  const greatest = density.reduce((a, b) => Math.max(a, b));
  density.forEach((value, cell) => {
    // A field's rows run upwards, and a picture's downwards.
    const pixel = (ny - 1 - Math.floor(cell / nx)) * nx + (cell % nx);
    const grey = (255 * value) / greatest;
    image.data.set([grey, grey, grey, 255], 4 * pixel);
  });
  [canvas.width, canvas.height] = [nx, ny];
  canvas.getContext('2d')!.putImageData(image, 0, 0);
}

const problem = await loadCase('riemann-2d', { cells: [48, 48] });
const simulation = await createSimulation(problem, { backend: location.hash === '#gpu' ? 'gpu' : 'auto' });
for (let frame = 1; frame <= 25; frame++) {
  await simulation.advanceTo((problem.endTime * frame) / 25);
  draw(await simulation.read());
  output.value = `t = ${simulation.time.toFixed(2)} on the ${simulation.backend} back end`;
  await new Promise(requestAnimationFrame);
}
simulation.dispose();
