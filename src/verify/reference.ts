// The published errors and the reference fields.
import { decodeNpy } from '../formats/npy.js';
import type { ErrorNorms } from '../simulation/exact.js';
import publishedText from './reference/paper-errors.csv?raw';

export interface PublishedRow extends ErrorNorms {
  /** Along each axis. */
  readonly cells: number;
}

const FIELDS = import.meta.glob<string>('./reference/*.npy', { query: '?url&inline', import: 'default' });

/** A case's table in the paper, coarsest row first. */
export function publishedRows(name: string): PublishedRow[] {
  const rows = publishedText.split(/\r?\n/).map((line) => line.split(',')).filter(([first]) => first === name);
  return rows.map((row) => row.map(Number)).map(([, cells, linf, l1, l2]) => ({ cells, linf, l1, l2 }));
}

/** The density that an independent implementation gives. It is loaded only when asked for. */
export async function referenceDensity(name: string, cells: readonly number[]): Promise<Float64Array> {
  const address = await FIELDS[`./reference/${name}-${cells.join('x')}.npy`]();
  return Float64Array.from(decodeNpy(Uint8Array.from(atob(address.slice(address.indexOf(',') + 1)), (character) => character.charCodeAt(0))).data);
}
