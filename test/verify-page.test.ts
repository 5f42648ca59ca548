// The built verification view in headless Chromium, with the real kernels.
import { expect, onTestFinished, test } from 'vitest';
import { isShown, launchBrowser, servePage, textOf, until, watchComplaints } from './support/browser.js';

async function open(query: string, options?: Parameters<typeof launchBrowser>[0]) {
  const [site, browser] = await Promise.all([servePage(), launchBrowser(options)]);
  onTestFinished(async () => void (await Promise.all([browser.close(), site.close()])));
  const page = await browser.newPage();
  const complaints = watchComplaints(page, site.url);
  await page.goto(`${site.url}verify.html${query}`);
  return { page, complaints };
}

test('it refuses a mistake, stops, checks, and offers the report that it shows', async () => {
  const { page, complaints } = await open('?only=<b>lax&seconds=0');
  await page.click('#start');
  await until(page, '#error:not(:empty)');
  expect(await textOf(page, '#error')).toContain('There is no example "<b>lax"');
  await page.locator('[name=only]').fill('Burgers-1D');
  await page.$eval('form', (form) => (form.requestSubmit(), form.querySelector('#stop').click()));
  expect(await textOf(page, '#status')).toBe('Stopped.');

  await page.click('#start');
  await until(page, '#results:not([hidden])');
  expect(await textOf(page, '#status')).toBe('Finished: 1 passed, 1 not run.');
  const saved = (selector) => page.$eval(selector, async (link) => (await fetch(link.href)).text());
  const { status, backends, sections } = JSON.parse(await saved('#save-json'));
  expect([status, sections[0].backend, sections[0].claims[0].cells]).toEqual(['passed', 'gpu', [30]]);
  expect(await saved('#save-html')).toContain(`${backends[0].adapter.name}, a software adapter`);
  const frame = await (await page.$('iframe')).contentFrame();
  await frame.waitForSelector('#burgers-1d svg');
  expect(await frame.$eval('.claims', (table) => table.textContent)).toContain(sections[0].claims[0].found);
  expect(page.url()).toContain('only=Burgers-1D');
  expect(complaints).toEqual([]);
});

test('without an adapter it says so, and shows no report', async () => {
  const { page } = await open('', { adapter: false });
  await page.click('#start');
  await until(page, '#error:not(:empty)');
  expect(await textOf(page, '#error')).toContain('WebGPU found no adapter');
  expect(await isShown(page, '#results')).toBe(false);
});
