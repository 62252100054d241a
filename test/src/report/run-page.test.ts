import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { solveDeck } from '../../../solvers/single-run/solve-deck.js';
import { changed } from '../deck/small-deck.js';
import { expectWithin, failureOf } from '../../support/assertions.js';
import { chartData, chartTitles, expectTidy, figureNamed, PHONE, withBrowser } from '../../support/browser.js';
import { scratchFolder } from '../../support/cli.js';
import { frictionParameter, ODD_TEXT, ODD_XML, projectWith, smallCup } from '../../support/small-cup.js';

async function solved(deck) {
  const [out, frames] = [join(dirname(deck), 'out'), []];
  const report = await solveDeck(deck, { out, onFrame: (frame) => frames.push(frame) });
  return { report, frame: frames.at(-1), file: join(out, 'report.html') };
}

const pictureOf = (page) =>
  page
    .locator('canvas')
    .evaluate((canvas) => new Promise((resolve) => requestAnimationFrame(() => resolve(canvas.toDataURL()))));

describe('the report of a run', () => {
  const open = withBrowser();

  it('shows the verdict, the part and the charts, and its controls work', async () => {
    const { report, frame, file } = await solved(smallCup('explicit'));
    const page = await open(file);
    expect(await page.locator('.answer').textContent()).to.match(/^The part does not split/);
    expect(await chartTitles(page)).to.deep.equal([
      'Forming limit diagram',
      'Formability zones',
      'Thickness along sections',
      'Draw-in round the outline',
      'Outline from above',
      'Force against stroke',
      'Energy balance',
    ]);
    await expectTidy(page);
    const punch = (await chartData(page, 'Force against stroke')).findLast(({ series }) => series === 'punch');
    expectWithin(punch.x, 8, 1e-4);
    expectWithin(punch.y, report.tools.punch.force[2], 1e-6);

    await page.getByLabel('Map').selectOption('Thickness');
    await page.locator('canvas').hover();
    const [, value, element] = /^Thickness: ([\d.]+)Element (\d+)$/.exec(await page.locator('.readout').textContent());
    expectWithin(Number(value), frame.thickness[element - 1], 1e-4);

    const drag = async () => {
      await page.locator('canvas').hover();
      await page.mouse.down();
      await page.locator('canvas').hover({ position: { x: 400, y: 200 } });
      await page.mouse.up();
    };
    const pictures = [await pictureOf(page)];
    for (const action of [
      () => page.getByLabel('Map').selectOption('Formability zone'),
      () => page.getByLabel('punch').check(),
      () => page.getByLabel('Whole part').uncheck(),
      () => page.getByLabel('Time', { exact: true }).fill('10'),
      drag,
    ]) {
      await action();
      pictures.push(await pictureOf(page));
    }
    expect(new Set(pictures).size).to.equal(pictures.length);
    await page.getByRole('button', { name: 'Reset view' }).click();
    await page.getByLabel('Time', { exact: true }).fill('18');
    await page.getByRole('button', { name: 'Play' }).click();
    await page.locator('output', { hasText: /stroke 8$/ }).waitFor();

    await page.setViewportSize(PHONE);
    await page.waitForFunction(() => [...document.querySelectorAll('svg')].every((svg) => svg.clientWidth < 345));
    await expectTidy(page);
  });

  it("maps Flow's sensitivities, and keeps users' words as text, in saved charts too", async () => {
    const changes = [
      projectWith(`TITLE="${ODD_XML}" AUTHOR="${ODD_XML}" PTYPE="flow"`),
      [/"punch"/g, `"${ODD_XML}"`],
      frictionParameter(ODD_XML),
    ];
    const page = await open((await solved(smallCup('flow', changes))).file, PHONE);
    await expectTidy(page);
    expect([await page.title(), await page.locator('h1').textContent()]).to.deep.equal([ODD_TEXT, ODD_TEXT]);
    await page.getByLabel('Map', { exact: true }).selectOption(`Sensitivity of thickness to ${ODD_TEXT}`);
    await page.locator('canvas').hover();
    expect(await page.locator('.readout').textContent()).to.include(ODD_TEXT);
    await page.getByLabel('Time', { exact: true }).fill('1');
    expect(await page.locator('.legend').textContent()).to.include('only at the end of a stage');

    const figure = figureNamed(page, 'Force against stroke');
    const [saved] = await Promise.all([page.waitForEvent('download'), figure.getByRole('button').click()]);
    expect(saved.suggestedFilename()).to.equal('force-against-stroke.svg');
    const svg = await page.evaluate(
      (source) => {
        const image = new DOMParser().parseFromString(source, 'image/svg+xml');
        return {
          text: image.documentElement.textContent,
          strays: image.querySelectorAll('parsererror, img, script').length,
        };
      },
      readFileSync(await saved.path(), 'utf8'),
    );
    expect(svg.text).to.include(`Stroke of ${ODD_TEXT}`);
    expect(svg.strays + (await page.locator('img').count())).to.equal(0);
  });

  it('of a run that blew up says so, in place of the earlier verdict', async () => {
    const deck = join(scratchFolder(), 'cup.xml');
    writeFileSync(deck, changed(['<ENDTM> 2', '<ENDTM> 0.05']));
    const { file } = await solved(deck);
    writeFileSync(
      deck,
      changed(['<TIME_INTEGRATION/>', '<TIME_INTEGRATION TYPE="const"><DTIME>0.01</DTIME></TIME_INTEGRATION>']),
    );
    const { message } = await failureOf(solved(deck));
    expect(await (await open(file)).locator('.answer').textContent()).to.equal(`The run did not finish. ${message}`);
    expect(readFileSync(join(dirname(file), 'cup.msg'), 'utf8')).to.include(`ERROR ${message}`);
    expect(existsSync(join(dirname(file), 'result.json'))).to.be.false;
  });
});
