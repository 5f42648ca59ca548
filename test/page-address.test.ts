// The page's address, and what the page chooses when the address is silent.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAddress, parseAddress } from '../src/app/address.js';
import { animatedGrid, lookOf, SCALES } from '../src/app/choices.js';
import { COLOUR_MAPS } from '../src/case/schema.js';
import { builtInCases, loadCase } from '../src/index.js';
import { fieldsOf } from '../src/case/schema.js';

const names = builtInCases().map(({ name }) => name);

test.each(names)('the address of any view of %s opens that view again', async (name) => {
  const problem = await loadCase(name, { cells: [12, 7] });
  const chosen = fc.record({ field: fc.constantFrom(...fieldsOf(problem)), scale: fc.constantFrom(...SCALES), colourMap: fc.constantFrom(...COLOUR_MAPS) });
  const reopens = fc.property(chosen, (choice) => {
    const look = lookOf(problem, choice);
    const request = parseAddress(formatAddress(problem, look), names);
    expect([request.case, request.cells, lookOf(problem, request.look)]).toEqual([name, [12, 7], look]);
  });
  fc.assert(reopens, { seed: 1 });
});

test.each(['?case=jet&cells=320x160', '?Case=JET&CELLS=320X160', '?cells=320+%C3%97+160&case=jet&utm_source=mail&field='])('%s is understood', (search) => {
  expect(parseAddress(search, names)).toEqual({ case: 'jet', cells: [320, 160], look: {} });
});

test.each([
  ['?case=jett', /unknown case, "jett".*jet/],
  ['?field=presure', /unknown field, "presure".*pressure/],
  ...['0x4', '4x', '-4x4', '4.5x4', '4x4x4', 'many'].map((cells): [string, RegExp] => [`?cells=${cells}`, /Write a grid such as/]),
])('%s is refused', (search, message) => {
  expect(() => parseAddress(search, names)).toThrow(message);
});

test("the first grid suits the adapter, and is never finer than the case's own", () => {
  const [gpu, software] = [false, true].map((software) => ({ name: '', software }));
  expect(animatedGrid([1600, 400], gpu)).toEqual([800, 200]);
  expect(animatedGrid([1600, 400], software)).toEqual([160, 40]);
  expect(animatedGrid([80, 80], gpu)).toEqual([80, 80]);
});
