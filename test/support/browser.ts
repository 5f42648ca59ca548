// The built page in headless Chromium, served on loopback.
import type { AddressInfo } from 'node:net';
import { decode } from 'fast-png';
import puppeteer, { type Page } from 'puppeteer-core';
import { preview } from 'vite';
import type { GasFields } from '../../src/simulation/types.js';
import { ROOT } from './setup-build.js';

const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic', '--no-first-run'];
// With fewer of these, the device is lost when a canvas is presented.
const SWIFTSHADER = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader', '--enable-features=Vulkan', '--use-vulkan=swiftshader', '--use-angle=swiftshader'];
const PATIENCE = 240_000;

/** Serves dist/page under a sub-path, which only relative addresses survive. */
export async function servePage() {
  const server = await preview({ root: ROOT, base: '/sub/path/', appType: 'mpa', logLevel: 'silent', preview: { host: '127.0.0.1', port: 0 } });
  return { url: `http://127.0.0.1:${(server.httpServer.address() as AddressInfo).port}/sub/path/`, close: () => server.close() };
}

/** Without `adapter`, the browser has WebGPU's interface but nothing to run it on. */
export function launchBrowser({ adapter = true } = {}) {
  return puppeteer.launch({
    executablePath: process.env.CHROME_PATH,
    args: [...QUIET, ...(adapter ? SWIFTSHADER : ['--disable-gpu']), ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
    defaultViewport: { width: 1280, height: 800 },
    protocolTimeout: PATIENCE,
  });
}

/** A list that gains every warning, error, failed request and request to another site, of the page and its workers. */
export function watchComplaints(page: Page, site: string) {
  const complaints: string[] = [];
  page.on('console', (message) => {
    if (['warn', 'error', 'assert'].includes(message.type())) complaints.push(message.text());
  });
  page.on('pageerror', (error) => complaints.push(String(error)));
  page.on('request', (request) => {
    if (!request.url().startsWith(site) && !/^(data|blob):/.test(request.url())) complaints.push(`request to ${request.url()}`);
  });
  page.on('response', (response) => {
    if (response.status() >= 400) complaints.push(`${response.status()} for ${response.url()}`);
  });
  return complaints;
}

export const textOf = (page: Page, selector: string) => page.$eval(selector, (element) => element.textContent ?? '');
export const valueOf = (page: Page, selector: string) => page.$eval(selector, (element) => (element as HTMLSelectElement).value);
export const optionsOf = (page: Page, selector: string) => page.$$eval(`${selector} option`, (options) => options.map(({ value }) => value));
export const isShown = (page: Page, selector: string) => page.$eval(selector, (element) => element.checkVisibility({ visibilityProperty: true }));

/** Waits for a match, and fails at once with the page's own message if it shows an error first. */
export async function until(page: Page, selector: string) {
  await page.waitForSelector(`:is(${selector}, #error:not(:empty), #no-webgpu:not([hidden]))`, { timeout: PATIENCE });
  if (await page.$(selector)) return;
  throw new Error(`Waiting for ${selector}, the page said: ${(await textOf(page, '#error')) || (await textOf(page, '#no-webgpu-reason'))}`);
}

/** Waits until the run rests in this phase and its last step is drawn. Gives the number of steps. */
export async function settled(page: Page, phase: 'paused' | 'finished') {
  await until(page, `body[data-phase="${phase}"]`);
  const steps = Number((await textOf(page, '#steps')).replaceAll(',', ''));
  await until(page, `#stage[data-steps="${steps}"]`);
  return steps;
}

/** What `hweno.read()` gives in the page. Typed arrays do not survive the way out, so they travel as plain ones. */
export async function readFields(page: Page) {
  const entries = await page.evaluate(async () =>
    Object.entries(await window.hweno!.read()).map(([name, value]) => [name, value instanceof Float64Array ? [...value] : value]),
  );
  return Object.fromEntries(entries.map(([name, value]) => [name, Array.isArray(value) ? Float64Array.from(value) : value])) as GasFields;
}

/** The colour on screen at the centre of each cell, in the order of a field: rows from the bottom up. */
export async function cellColours(page: Page, nx: number, ny: number) {
  // A worker's frame reaches the screen a little after its message reaches the page.
  await page.evaluate(async () => {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
  });
  const box = (await (await page.$('.picture'))!.boundingBox())!;
  const { data, width, channels } = decode(await page.screenshot());
  return Array.from({ length: nx * ny }, (_, cell) => {
    const column = Math.floor(box.x + (((cell % nx) + 0.5) / nx) * box.width);
    const row = Math.floor(box.y + (1 - (Math.floor(cell / nx) + 0.5) / ny) * box.height);
    const at = (row * width + column) * channels;
    return [data[at], data[at + 1], data[at + 2]];
  });
}
