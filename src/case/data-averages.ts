// From a data file's variables to checked averages of the conserved components.
import { InputError } from '../errors.js';
import { suggest } from '../names.js';
import { VARIABLES, type DataFile, type VariableName } from './data-file.js';
import type { Problem } from './problem.js';

/** A quantity that is given in two ways must agree to this share of the cell's own scale, which allows for rounded text. */
const AGREEMENT = 1e-3;

type Column = (cell: number) => number;

function refuse(file: DataFile, cell: number, variable: string, value: number, wanted: string): never {
  throw new InputError(`${file.placeOf(cell)}: ${variable} is ${value}; it must be ${wanted}`);
}

function columnOf(file: DataFile, variable: VariableName, positive = false): Column | undefined {
  const data = file.arrays[variable]?.data;
  if (!data) return undefined;
  const wrong = data.findIndex((value) => !Number.isFinite(value) || (positive && value <= 0));
  if (wrong >= 0) refuse(file, wrong, variable, data[wrong], positive ? 'finite and above 0' : 'finite');
  return data.length === 1 ? (): number => data[0] : (cell): number => data[cell];
}

function missing({ name, others }: DataFile, wanted: string): never {
  throw new InputError(`${name} has no ${wanted}${others.length > 0 ? `, and "${others[0]}" is an unknown name; ${suggest(others[0], VARIABLES)}` : '; add it'}`);
}

function gasAverages(file: DataFile, gamma: number, { dimensions, nx, ny }: Problem['grid']): Float64Array {
  const density = columnOf(file, 'density', true) ?? missing(file, 'density');
  const [energy, pressure] = [columnOf(file, 'energy', true), columnOf(file, 'pressure', true)];
  if (!energy && !pressure) missing(file, 'pressure or energy');
  const motions = ['X', 'Y'].map((axis, index) => {
    const [momentum, velocity] = [columnOf(file, `momentum${axis}` as VariableName), columnOf(file, `velocity${axis}` as VariableName)];
    // No velocity means rest, unless it may be there under another name.
    const others = [...file.others, ...(file.arrays.u ? ['u'] : [])];
    if (!momentum && !velocity && index < dimensions && others.length > 0) {
      throw new InputError(`${file.name} has no velocity${axis} or momentum${axis}, and a gas has no "${others[0]}"; rename that, or remove it if the gas is at rest`);
    }
    return { axis, momentum, velocity };
  });

  const averages = new Float64Array(4 * nx * ny);
  for (let cell = 0; cell < nx * ny; cell++) {
    const rho = density(cell);
    const [mx, my] = motions.map(({ momentum, velocity }) => momentum?.(cell) ?? rho * (velocity?.(cell) ?? 0));
    if (dimensions === 1 && my !== 0) refuse(file, cell, 'the velocity along y', my / rho, '0 in a 1D case');
    const kinetic = (0.5 * (mx * mx + my * my)) / rho;
    const fromPressure = pressure && pressure(cell) / (gamma - 1) + kinetic;
    let total = energy?.(cell) ?? fromPressure!;
    if (!Number.isFinite(total + kinetic)) refuse(file, cell, 'the total energy', total + kinetic, 'finite');
    if (fromPressure !== undefined && Math.abs(fromPressure - total) > AGREEMENT * total) {
      refuse(file, cell, 'pressure', pressure!(cell), `${(gamma - 1) * (total - kinetic)} to agree with energy at gamma = ${gamma}; give only one of the two`);
    }
    // In cold, fast gas the energy may have lost to rounding what the pressure has kept.
    if (total <= kinetic) total = fromPressure ?? total;
    if (total <= kinetic) refuse(file, cell, 'the total energy', total, `above the kinetic energy, ${kinetic}, which it includes`);
    for (const { axis, momentum, velocity } of motions) {
      if (!momentum || !velocity || Math.abs(momentum(cell) / rho - velocity(cell)) <= AGREEMENT * Math.sqrt(total / rho)) continue;
      refuse(file, cell, `velocity${axis}`, velocity(cell), `${momentum(cell) / rho} to agree with momentum${axis}; give only one of the two`);
    }
    averages.set([rho, mx, my, total], 4 * cell);
  }
  return averages;
}

export function averagesIn(file: DataFile, { equation, grid }: Problem): Float64Array {
  if (equation.type === 'euler') return gasAverages(file, equation.gamma, grid);
  const u = columnOf(file, 'u') ?? missing(file, 'u');
  return new Float64Array(grid.nx * grid.ny).map((_, cell) => u(cell));
}
