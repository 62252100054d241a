import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runStudy } from '../../../studies/run-study.js';
import { RunOutput } from '../../../solvers/single-run/run-output.js';
import { reportRun } from '../../../src/report/run/run-report.js';
import { solveDeck } from '../../../solvers/single-run/solve-deck.js';
import { deckWith } from '../../src/deck/small-deck.js';
import { expectTidy, withBrowser } from '../../support/browser.js';
import { projectPath, scratchFolder } from '../../support/cli.js';
import { rectangle } from '../../support/meshes.js';
import { ModelBuilder, X, Y } from '../../support/models.js';
import { STANDARD_NORMAL } from '../support.js';

const megabytesOf = (file) => statSync(file).size / 1e6;

describe('large reports', function () {
  this.timeout(600_000);
  const open = withBrowser();

  it('stay under 5 MB for the example', async () => {
    const out = scratchFolder();
    await solveDeck(projectPath('examples/square-cup/cup.xml'), { out });
    expect(megabytesOf(join(out, 'report.html'))).to.be.below(5);
    await expectTidy(await open(join(out, 'report.html')));
  });

  it('open for 100,000 evaluations', async () => {
    const out = scratchFolder();
    const variables = Object.fromEntries([...'abcdef'].map((name) => [name, STANDARD_NORMAL]));
    const responses = { p: 'a + b * c', q: 'd - exp(e)', r: 'f^2' };
    const study = { type: 'reliability', method: 'monte-carlo', failure: 'p > 4', samples: 100_000 };
    await runStudy({ variables, responses, study }, { out });
    expect(megabytesOf(join(out, 'report.html'))).to.be.below(5);
    await expectTidy(await open(join(out, 'report.html')));
  });

  it('open for a quarter model of 200,000 elements, and its controls work', async () => {
    const { model } = new ModelBuilder({ mesh: rectangle(400, 250, 400, 250, { jitter: 0.2 }) })
      .stage(0.004)
      .fix((x) => x === 0, X)
      .fix((_, y) => y === 0, Y)
      .pressure(50);
    const folder = scratchFolder();
    const output = new RunOutput({ folder, name: 'panel' }, { deck: deckWith(), model, warnings: [] });
    const result = await output.solve({});
    output.writeReport(result, reportRun(result));
    expect(megabytesOf(join(folder, 'report.html'))).to.be.below(25);
    const page = await open(join(folder, 'report.html'));
    await expectTidy(page);
    expect(await page.getByLabel('Whole part').isChecked()).to.be.true;
    await page.getByLabel('Map').selectOption('Thickness');
    await page.locator('canvas').hover();
    expect(await page.locator('.readout').textContent()).to.match(/^Thickness: [\d.]+Element \d+$/);
  });
});

describe('a browser without WebGL', () => {
  const open = withBrowser(['--disable-3d-apis']);

  it('is told why it shows no part, and still gets the charts', async () => {
    const out = scratchFolder();
    await solveDeck(projectPath('test/decks/bulge.xml'), { out });
    const page = await open(join(out, 'report.html'));
    expect(await page.locator('figure.part p').textContent()).to.include('WebGL');
    await expectTidy(page);
  });
});
