// The built page in headless Chromium, with the real kernels.
import type { Browser, Page } from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import type { ColourMapName, FieldName } from '../src/case/schema.js';
import { COLOUR_LEVELS, colourTable } from '../src/plot/colours.js';
import { derivedField } from '../src/plot/fields.js';
import { formatNumber } from '../src/plot/ticks.js';
import type { Fields } from '../src/simulation/types.js';
import { cellColours, isShown, launchBrowser, optionsOf, readFields, servePage, settled, textOf, until, valueOf, watchComplaints } from './support/browser.js';

let site: Awaited<ReturnType<typeof servePage>>;
let browser: Browser;
let page: Page;
let complaints: string[];

beforeAll(async () => {
  site = await servePage();
});
afterAll(() => site.close());

function useBrowser(options?: Parameters<typeof launchBrowser>[0]) {
  beforeAll(async () => {
    browser = await launchBrowser(options);
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await browser.newPage();
    complaints = watchComplaints(page, site.url);
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
}

const address = () => page.evaluate(() => location.search);
const extent = (values: Float64Array) => [Math.min(...values), Math.max(...values)];

/** Every cell on screen has the colour that the host works out for it, to within one level of the scale. */
async function expectPicture(fields: Fields, values: Float64Array, colourMap: ColourMapName, ends: number[], along = (value: number) => value) {
  const table = colourTable(colourMap);
  const [low, high] = ends.map(along);
  const wrong = (await cellColours(page, fields.grid.nx, fields.grid.ny)).flatMap((colour, cell) => {
    const level = Math.round(Math.min(1, Math.max(0, (along(values[cell]) - low) / (high - low))) * (COLOUR_LEVELS - 1));
    const matches = [level - 1, level, level + 1].some((near) => colour.every((channel, k) => channel === table[4 * near + k]));
    return matches ? [] : [{ cell, level, colour }];
  });
  expect(wrong.slice(0, 5)).toEqual([]);
}

describe('with WebGPU', () => {
  useBrowser();

  test('a small jet runs to its end, and the canvas shows the field that is read back', async () => {
    await page.goto(`${site.url}?case=jet&cells=40x20`);
    await settled(page, 'finished');
    const fields = await readFields(page);
    const { density, momentumX, pressure, grid } = fields;
    expect([grid.nx, grid.ny, fields.time]).toEqual([40, 20, 0.001]);
    expect(Math.min(...density, ...pressure)).toBeGreaterThan(0);

    // Along the axis: the beam as it enters, the bow shock within a cell of x = 0.69 as on fine grids, then gas still at rest.
    const axis = 10 * 40;
    expect(density[axis] / 5).toBeCloseTo(1, 2);
    expect(momentumX[axis] / (5 * 800)).toBeCloseTo(1, 2);
    const front = fields.x[density.subarray(axis, axis + 40).findLastIndex((value) => value > 1)];
    expect(Math.abs(front - 0.69)).toBeLessThan(grid.dx);
    expect(density[axis + 39]).toBeCloseTo(0.5, 5);
    expect(pressure[axis + 39]).toBeCloseTo(0.4127, 5);

    await expectPicture(fields, density, 'inferno', extent(density), Math.log);
    expect(await textOf(page, '.ends')).toBe(extent(density).map((end) => formatNumber(end)).join(' to '));
    expect(await textOf(page, '#time')).toBe('0.001 of 0.001');
    expect(await address()).toBe('?case=jet&cells=40x20');
  });

  test('a first visit runs double Mach, and the controls steer it', async () => {
    await page.goto(site.url);
    await until(page, '#stage[data-steps]:not([data-steps="0"], [data-steps="1"], [data-steps="2"])');
    expect(await address()).toBe('?case=double-mach&cells=160x40');
    expect(await textOf(page, '#phase')).toBe('Running');
    expect(parseFloat(await textOf(page, '#speed'))).toBeGreaterThan(0);
    expect(await isShown(page, '#software')).toBe(true);
    expect(await optionsOf(page, '#cells')).toEqual(expect.arrayContaining(['160x40', '1600x400', '3200x800']));

    await page.click('#play');
    const steps = await settled(page, 'paused');
    const fields = await readFields(page);
    await expectPicture(fields, fields.density, 'viridis', [1.4, 23]);

    for (const field of (await optionsOf(page, '#field')).slice(1) as FieldName[]) {
      await page.select('#field', field);
      await until(page, `#stage[data-field="${field}"]`);
      const values = derivedField(fields, field);
      const [low, high] = extent(values);
      const ends = field === 'vorticity' ? [Math.min(low, -high), Math.max(-low, high)] : [low, high];
      await expectPicture(fields, values, (await valueOf(page, '#colour-map')) as ColourMapName, ends);
      expect(await address()).toBe(`?case=double-mach&cells=160x40&field=${field}`);
    }
    expect((await readFields(page)).time).toBe(fields.time);

    await page.click('#play');
    await until(page, `#stage:not([data-steps="${steps}"])`);
    await page.click('#play');
    expect(await settled(page, 'paused')).toBeGreaterThan(steps);

    await page.click('#reset');
    expect(await settled(page, 'paused')).toBe(0);
    expect((await readFields(page)).time).toBe(0);

    await page.select('#field', 'pressure');
    await page.select('#scale', 'log');
    await page.select('#colour-map', 'magma');
    await page.select('#cells', '100x25');
    await until(page, 'body[data-phase="running"] #stage[data-state="drawn"]');
    await page.click('#play');
    await settled(page, 'paused');
    const coarse = await readFields(page);
    expect(coarse.density).toHaveLength(100 * 25);
    await expectPicture(coarse, coarse.pressure, 'magma', extent(coarse.pressure), Math.log);
    expect(await address()).toBe('?case=double-mach&cells=100x25&field=pressure&scale=log&colourMap=magma');
  });

  test('a wrong address is explained as text, and a case can still be chosen', async () => {
    await page.goto(`${site.url}?case=<b>jet</b>`);
    await page.waitForSelector('#error:not(:empty)');
    expect(await textOf(page, '#error')).toContain('unknown case, "<b>jet</b>"');

    await page.select('#case', 'jet');
    await until(page, '#stage[data-state="drawn"]');
    expect(await textOf(page, '#error')).toBe('');
    expect(await address()).toBe('?case=jet&cells=80x40');
  });

  test('a grid that cannot fit is refused', async () => {
    await page.goto(`${site.url}?case=jet&cells=16000x8000`);
    await page.waitForSelector('#error:not(:empty)');
    expect(await textOf(page, '#error')).toMatch(/needs .*B/);
  });
});

describe('without WebGPU', () => {
  useBrowser({ adapter: false });

  async function expectAdvice(reason: string) {
    await page.goto(site.url);
    await page.waitForSelector('#no-webgpu', { visible: true });
    expect(await textOf(page, '#no-webgpu-reason')).toContain(reason);
    expect(await textOf(page, '#no-webgpu')).toContain('hweno run');
    expect(await isShown(page, '#play')).toBe(false);
  }

  test('a browser that lacks the interface is told what to do', async () => {
    await page.evaluateOnNewDocument(() => Reflect.deleteProperty(Navigator.prototype, 'gpu'));
    await expectAdvice('does not offer WebGPU');
  });

  test('so is one that has no adapter', async () => {
    await expectAdvice('no adapter');
    // Chromium itself warns of each request that finds none.
    complaints = complaints.filter((text) => !text.includes('No available adapters'));
  });
});
