// From a cell's stencil to its limited states at the quadrature points.
import { SOLID } from '../case/solids.js';
import { GAUSS_MIDDLE, GAUSS_SIDE } from '../scheme/coefficients.js';
import { fit, quintic } from './fit.js';
import { fitLine, line, reconstructLine } from './line-fit.js';
import { ATTEMPT, type Mesh } from './mesh.js';
import type { Physics } from './physics.js';
import { EAST, linePointsOf, POINTS, pointsOf } from './points.js';
import { polynomial, reconstruct } from './reconstruct.js';
import { gather, isUniform, STENCIL } from './stencil.js';
import { StencilView } from './walls.js';

/** The points of a 1D cell: its west face, two inside, its east face. */
export const LINE_POINTS = 4;

const waves = Array.from({ length: 7 }, () => new Float64Array(STENCIL));
const roughness = new Float64Array(1);
const xValues = new Float64Array(4 * POINTS);
const yValues = new Float64Array(4 * POINTS);

export class CellReconstruction {
  /** A state for each point of x, then for each of y. The limiter's Γ comes last. */
  readonly points: Float64Array;
  /** What the limiter scaled the polynomial by. */
  readonly factor = new Float64Array(1);
  readonly view: StencilView;
  private readonly count: number;
  private readonly hybrid: boolean;
  private readonly scales: Float64Array;

  constructor(private readonly mesh: Mesh, private readonly physics: Physics) {
    this.count = mesh.grid.dimensions === 2 ? 2 * POINTS : LINE_POINTS;
    this.hybrid = mesh.scheme.reconstruction === 'hybrid';
    this.points = new Float64Array((this.count + 1) * physics.components);
    this.view = new StencilView(mesh);
    this.scales = new Float64Array(physics.components);
  }

  /** Fills `points` for cell (i, j) of a state. */
  compute(state: Float64Array, i: number, j: number): void {
    const { mesh, physics, points, count } = this;
    const { components } = physics;
    this.view.moveTo(state, i, j);
    const { q, at, neighbourhood, solids } = this.view;
    physics.scalesOf(q, at, this.scales);
    this.factor[0] = 1;
    if (solids & SOLID.own || (mesh.skipUniform && isUniform(neighbourhood, q, at, this.scales))) {
      for (let k = 0; k < components; k++) for (let p = k; p < count * components; p += components) points[p] = q[at + k];
      return;
    }
    if (this.hybrid) physics.roughness(neighbourhood, q, at, roughness);
    if (!this.hybrid || roughness[0] > 1) {
      physics.toWaves(neighbourhood, q, at, waves);
      if (count === LINE_POINTS) this.reconstructLine(q, at);
      else this.reconstructPlane(q, at);
    }
    if (this.hybrid && roughness[0] < 2) this.blendInLinear(q, at);
    if (mesh.scheme.limiter) this.limit(q, at);
  }

  /** The quintic p0 of each conserved component: alone up to a roughness of 1, and gone at 2. */
  private blendInLinear(q: Float64Array, at: number): void {
    const { points, count } = this;
    const { components } = this.physics;
    const weighted = roughness[0] - 1;
    for (let k = 0; k < components; k++) {
      gather(this.view.neighbourhood, q, at + k, waves[0]);
      if (count === LINE_POINTS) {
        fitLine(waves[0]);
        linePointsOf(line, xValues, 0);
      } else {
        fit(waves[0]);
        pointsOf(quintic, 0, xValues, 0);
        pointsOf(quintic, 1, xValues, POINTS);
      }
      for (let p = 0, to = k; p < count; p++, to += components) {
        const linear = q[at + k] + xValues[p];
        points[to] = weighted > 0 ? linear + weighted * (points[to] - linear) : linear;
      }
    }
  }

  private reconstructPlane(q: Float64Array, at: number): void {
    const { physics, points } = this;
    const { components } = physics;
    reconstruct(waves[0]);
    pointsOf(polynomial, 0, xValues, 0);
    pointsOf(polynomial, 1, yValues, 0);
    for (let k = 1; k < components; k++) {
      reconstruct(waves[k]);
      pointsOf(polynomial, 0, xValues, k * POINTS);
      reconstruct(waves[components - 1 + k]);
      pointsOf(polynomial, 1, yValues, k * POINTS);
    }
    physics.fromWaves(q, at, xValues, POINTS, 0, points, 0);
    physics.fromWaves(q, at, yValues, POINTS, 1, points, POINTS * components);
  }

  private reconstructLine(q: Float64Array, at: number): void {
    const { physics, points } = this;
    const { components } = physics;
    for (let k = 0; k < components; k++) {
      reconstructLine(waves[k]);
      linePointsOf(line, xValues, k * LINE_POINTS);
    }
    physics.fromWaves(q, at, xValues, LINE_POINTS, 0, points, 0);
  }

  private limit(q: Float64Array, at: number): void {
    const { physics, points, count } = this;
    const { components } = physics;
    const omega = this.mesh.attempt[ATTEMPT.omega];
    const theta = this.mesh.attempt[ATTEMPT.theta];
    // Γ, which with the face means makes up the average in the optimal decomposition.
    for (let k = 0; k < components; k++) {
      let faces = count === LINE_POINTS ? points[k] + points[3 * components + k] : 0;
      for (let axis = 0; axis < 2 && count !== LINE_POINTS; axis++) {
        const west = axis * POINTS * components + k;
        const east = west + EAST * components;
        const outer = points[west] + points[west + 2 * components] + (points[east] + points[east + 2 * components]);
        faces += 0.5 * (axis === 0 ? 1 + theta : 1 - theta) * (GAUSS_MIDDLE * (points[west + components] + points[east + components]) + GAUSS_SIDE * outer);
      }
      points[count * components + k] = (q[at + k] - omega * faces) / (1 - 2 * omega);
    }
    physics.limit(q, at, points, count + 1, this.factor);
    const factor = this.factor[0];
    for (let k = 0; k < components && factor < 1; k++) {
      for (let p = k; p < count * components; p += components) points[p] = q[at + k] + factor * (points[p] - q[at + k]);
    }
  }
}
