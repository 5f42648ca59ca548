// The page's address: ?case=jet&cells=320x160&field=pressure&scale=log&colourMap=inferno
import { COLOUR_MAPS, FIELD_NAMES, type Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import { matchName, suggest } from '../names.js';
import { lookOf, SCALES } from './choices.js';
import type { Look } from './protocol.js';

export interface Request {
  readonly case?: string;
  readonly cells?: number[];
  readonly look?: Partial<Look>;
}

const quote = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;

export const formatCells = (cells: readonly number[]): string => cells.join('x');

export function parseCells(text: string): number[] {
  const sides = text.split(/[x×]/i).map((side) => (/^\s*\d+\s*$/.test(side) ? Number(side) : 0));
  if (sides.length > 2 || sides.includes(0)) throw new InputError(`The address has cells=${quote(text)}. Write a grid such as cells=320x160.`);
  return sides;
}

/** Keys that the page does not know are ignored, as links often gain some on their way. */
export function parseAddress(search: string, cases: readonly string[]): Request {
  const entries = [...new URLSearchParams(search)];
  const text = (key: string): string | undefined => entries.findLast(([name]) => matchName(name, [key]))?.[1].trim() || undefined;
  const choice = <Name extends string>(key: string, names: readonly Name[]): Name | undefined => {
    const value = text(key);
    if (value === undefined) return undefined;
    const name = matchName(value, names);
    if (name === undefined) throw new InputError(`The address has an unknown ${key}, ${quote(value)}: ${suggest(value, names)}.`);
    return name;
  };
  const cells = text('cells');
  return {
    case: choice('case', cases),
    cells: cells === undefined ? undefined : parseCells(cells),
    look: { field: choice('field', FIELD_NAMES), scale: choice('scale', SCALES), colourMap: choice('colourMap', COLOUR_MAPS) },
  };
}

/** Always the case and the grid; of the look, what differs from the case's own. */
export function formatAddress(problem: Case, look: Look): string {
  const query = new URLSearchParams({ case: problem.name, cells: formatCells(problem.cells) });
  const usual = lookOf(problem, { field: look.field });
  if (look.field !== problem.plot.field) query.set('field', look.field);
  if (look.scale !== usual.scale) query.set('scale', look.scale);
  if (look.colourMap !== usual.colourMap) query.set('colourMap', look.colourMap);
  return `?${query}`;
}
