import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { needs, onPath } from './programs.js';

export const LAPTOP = { width: 1280, height: 800 };
export const PHONE = { width: 375, height: 740 };

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

export const findChromium = () => process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');

export async function launchChromium(executablePath, args = []) {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath, args: [...QUIET, '--enable-unsafe-swiftshader', ...args] });
}

/** Waits until every figure is drawn. Console errors and warnings, dialogs and requests are added to `complaints`. */
export async function openReport(browser, file, complaints, viewport = LAPTOP) {
  const page = await browser.newPage({ viewport });
  const url = pathToFileURL(file).href;
  page.setDefaultTimeout(100_000);
  page.on('console', (message) => {
    // The software renderer remarks on its own speed.
    if (['error', 'warning'].includes(message.type()) && !/GL Driver Message/.test(message.text()))
      complaints.push(message.text());
  });
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => (complaints.push(`dialog ${dialog.message()}`), dialog.dismiss()));
  page.on(
    'request',
    (request) => request.url() === url || /^(data|blob):/.test(request.url()) || complaints.push(request.url()),
  );
  await page.goto(url);
  await page.waitForFunction(() => !document.querySelector('figure:not([data-drawn])'));
  return page;
}

/** Call it in a `describe`. It gives `open(file, viewport)`, and fails each test whose pages complain. */
export function withBrowser(args = []) {
  let browser;
  const complaints = [];
  before(async function () {
    browser = await launchChromium(needs(this, findChromium(), 'chromium'), args);
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).to.deep.equal([]);
  });
  after(() => browser?.close());
  return (file, viewport = LAPTOP) => openReport(browser, file, complaints, viewport);
}

export const chartTitles = (page) => page.locator('figure.chart h3').allTextContents();

export const figureNamed = (page, title) =>
  page.locator('figure', { has: page.getByRole('heading', { name: title, exact: true }) });

/** The rows of one layer of a chart. */
export async function chartData(page, title, layer = 0) {
  return JSON.parse(await figureNamed(page, title).locator('script').textContent()).spec.layer[layer].data.values;
}

/** Every chart has marks and two titled axes, and nothing makes the page wider than the screen. */
export async function expectTidy(page) {
  const faults = await page.evaluate(() => [
    ...(document.documentElement.scrollWidth > innerWidth ? ['the page is too wide'] : []),
    ...[...document.querySelectorAll('figure.chart')]
      .filter(
        (figure) =>
          figure.querySelectorAll('.role-axis-title text').length !== 2 || !figure.querySelector('.role-mark > *'),
      )
      .map((figure) => figure.querySelector('h3').textContent),
  ]);
  expect(faults).to.deep.equal([]);
}
