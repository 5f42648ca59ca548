// What the page offers for a case, and what it takes when nobody has chosen.
import type { Case, ColourMapName, FieldName } from '../case/schema.js';
import type { Scale } from '../plot/ticks.js';
import type { AdapterSummary } from '../simulation/types.js';
import type { Look } from './protocol.js';

export const FIRST_CASE = 'double-mach';
export const SCALES = ['linear', 'log'] as const satisfies Scale[];

const GRID_FACTORS = [1 / 16, 1 / 10, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4];
const SMALLEST_SIDE = 16;
/** The most cells that still give several steps for each frame on a modest GPU, and for each second on a processor. */
const ANIMATED_CELLS = { hardware: 250_000, software: 6400 };

const POSITIVE_FIELDS: readonly FieldName[] = ['density', 'pressure', 'temperature', 'energy'];
const FIELD_COLOURS: Partial<Record<FieldName, ColourMapName>> = { vorticity: 'red-blue', schlieren: 'greys' };

export const cellCount = (cells: readonly number[]): number => cells.reduce((product, side) => product * side, 1);

/** Multiples of the case's own grid, smallest first. */
export function gridPresets(own: readonly number[]): number[][] {
  return GRID_FACTORS.map((factor) => own.map((side) => side * factor)).filter(
    (cells) => cellCount(cells) >= cellCount(own) || cells.every((side) => Number.isInteger(side) && side >= SMALLEST_SIDE),
  );
}

/** The largest preset, up to the case's own grid, that this adapter can animate. */
export function animatedGrid(own: readonly number[], adapter: AdapterSummary): number[] {
  const most = Math.min(cellCount(own), ANIMATED_CELLS[adapter.software ? 'software' : 'hardware']);
  const presets = gridPresets(own);
  return presets.findLast((cells) => cellCount(cells) <= most) ?? presets[0];
}

/** The case's `plot` settings hold for its own field, and guide the others. */
export function lookOf({ plot }: Case, chosen: Partial<Look> = {}): Look {
  const field = chosen.field ?? plot.field;
  const own = field === plot.field;
  const scale = chosen.scale ?? (own || POSITIVE_FIELDS.includes(field) ? plot.scale : 'linear');
  const colourMap = chosen.colourMap ?? (own ? plot.colourMap : (FIELD_COLOURS[field] ?? plot.colourMap));
  const rangeFits = own && (scale === 'linear' || (plot.range?.[0] ?? 0) > 0);
  return { field, scale, colourMap, range: rangeFits ? plot.range : undefined };
}
