// Exact solutions, recognised from what a case says and not from its name.
import { withProblem } from '../case/load.js';
import type { Problem } from '../case/problem.js';
import { initialField } from '../case/sample.js';
import type { Case } from '../case/schema.js';
import { valueOf } from '../expression/tree.js';
import { projectField, type PointField } from '../scheme/quadrature.js';
import { fieldsFrom } from './fields.js';
import type { Fields } from './types.js';

export interface ErrorNorms {
  readonly l1: number;
  readonly l2: number;
  readonly linf: number;
}

/** In a periodic box with one velocity and one pressure, any density is carried along unchanged. */
function carriedDensity(problem: Problem, time: number): PointField | undefined {
  const { grid, initial, periodic } = problem;
  const [, u, v, pressure] = initial[0].state.given.map(valueOf);
  const alike = initial.every(({ state }) => !state.hasEnergy && [u, v, pressure].every((value, k) => valueOf(state.given[k + 1]) === value));
  if (u === undefined || v === undefined || pressure === undefined || !alike || !periodic.every(Boolean)) return undefined;
  const start = initialField(problem);
  const wrap = (position: number, origin: number, length: number): number => position - length * Math.floor((position - origin) / length);
  return (x, y, out) => start(wrap(x - u * time, grid.x0, grid.nx * grid.dx), wrap(y - v * time, grid.y0, grid.ny * grid.dy), out);
}

/** The exact cell averages at a time, if the case is one whose solution is known. */
export function exactSolution(definition: Case, time: number): Fields | undefined {
  return withProblem(definition, (problem) => {
    const field = carriedDensity(problem, time);
    return field && fieldsFrom(projectField(problem.grid, problem.equation.components, field).u, problem.grid, problem.equation, time);
  });
}

/** The error of the cell averages of density, or of u. L1 and L2 are means over the cells. */
export function errorNorms(definition: Case, fields: Fields): ErrorNorms | undefined {
  const exact = exactSolution(definition, fields.time);
  if (!exact) return undefined;
  const [computed, expected] = [fields, exact].map(({ density, u }) => (density ?? u)!);
  let [sum, squares, linf] = [0, 0, 0];
  computed.forEach((value, n) => {
    const error = Math.abs(value - expected[n]);
    sum += error;
    squares += error * error;
    linf = Math.max(linf, error);
  });
  return { l1: sum / computed.length, l2: Math.sqrt(squares / computed.length), linf };
}
