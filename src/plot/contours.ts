import { contours } from 'd3-contour';
import { rounded, type Box } from './svg.js';

/** SVG path data for the lines at these levels, with the grid filling the box. They end at the outermost cell centres. */
export function contourPath(values: Float64Array, nx: number, ny: number, levels: readonly number[], box: Box): string {
  const tracer = contours().size([nx, ny]);
  const onEdge = ([i, j]: number[]): boolean => i === 0 || i === nx || j === 0 || j === ny;
  const steps: string[] = [];
  for (const level of levels) {
    // d3 only indexes the values, though its types ask for a plain array.
    for (const ring of tracer.contour(values as unknown as number[], level).coordinates.flat()) {
      // d3 closes each region along the domain's edge; those stretches, and the chamfers that lead to them, are not contour lines.
      const isDrawn = (end: number): boolean => end > 0 && end < ring.length && !onEdge(ring[end - 1]) && !onEdge(ring[end]);
      ring.forEach(([i, j], index) => {
        if (!isDrawn(index) && !isDrawn(index + 1)) return;
        steps.push(`${isDrawn(index) ? 'L' : 'M'}${rounded(box.left + (box.width * i) / nx)} ${rounded(box.top + box.height * (1 - j / ny))}`);
      });
    }
  }
  return steps.join('');
}
