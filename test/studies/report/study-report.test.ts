import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { reportStudy } from '../../../studies/report-study.js';
import { thinned } from '../../../studies/running/folder/stored-study.js';
import { summaryBlocks } from '../../../src/report/page.js';
import { table } from '../../../src/text/wording.js';
import { expectWithin } from '../../support/assertions.js';
import { chartData, chartTitles, expectTidy, PHONE, withBrowser } from '../../support/browser.js';
import { numpress, scratchFolder } from '../../support/cli.js';
import { ODD_TEXT } from '../../support/small-cup.js';
import { STANDARD_NORMAL, writePlan } from '../support.js';
import { answerOf, cupPlan, studied } from './support.js';

const LINEAR = { variables: { a: STANDARD_NORMAL, b: STANDARD_NORMAL }, responses: { sum: '3 * a - b' } };

describe('the report of a study', () => {
  const open = withBrowser();

  it('of a sample gives Cpk, histograms that count every value, and what drives each response', async () => {
    const { result, file } = await studied({
      ...LINEAR,
      study: { type: 'sample', samples: 900, limits: { sum: [-20, 5] } },
    });
    const { outside, cpk } = result.statistics.sum;
    const page = await open(file);
    expect(await answerOf(page))
      .to.match(/^sum is outside its limits in .* with 95 % confidence/)
      .and.include(`Cpk is ${cpk.toFixed(2)}`);
    expect(await chartTitles(page)).to.deep.equal([
      'Scatter of sum',
      'What drives sum',
      'sum against a',
      'sum against b',
    ]);
    const bars = await chartData(page, 'Scatter of sum');
    const countOf = (some) => some.reduce((sum, { count }) => sum + count, 0);
    expect([countOf(bars), countOf(bars.filter(({ x }) => x >= 5))]).to.deep.equal([900, Math.round(900 * outside)]);
    // Spearman's correlation of normal variables is 6 / pi asin(r / 2).
    const drivers = await chartData(page, 'What drives sum');
    [3, -1].forEach((slope, k) =>
      expect(drivers[k].x).to.be.closeTo((6 / Math.PI) * Math.asin(slope / Math.sqrt(40)), 0.04),
    );
    await page.locator('.role-mark path').first().hover();
    expect(await page.locator('#vg-tooltip-element').textContent()).to.match(/evaluations\d+/);
    await expectTidy(page);
  });

  it("of reliability gives the interval, the failed evaluations and the plan, with users' words as text", async () => {
    const text = [
      `title: ${JSON.stringify(ODD_TEXT)}`,
      `# ${ODD_TEXT} <!-- <script>`,
      'variables: {a: {distribution: normal, mean: 2, std: 1}, constructor: {distribution: normal, mean: 0, std: 1}}',
      'responses: {root: sqrt(a) + constructor}',
      'study: {type: reliability, method: monte-carlo, failure: root > 3, samples: 400, seed: 77}',
    ].join('\n');
    const { result, file } = await studied(writePlan(text));
    const page = await open(file, PHONE);
    await expectTidy(page);
    expect(await page.locator('h1').textContent()).to.equal(ODD_TEXT);
    expect(await page.locator('pre').textContent()).to.equal(text);
    expect(await page.locator('img').count()).to.equal(0);
    expect(await answerOf(page)).to.match(
      /^About [\d.]+ % of the parts .* fail by root > 3; with 95 % confidence, [^;]* between/,
    );
    expect(await page.locator('.answer.caution').count()).to.equal(1);
    const cells = await page.locator('td').allTextContents();
    expect(cells).to.include.members([
      'root is not a number (NaN)',
      `${result.failed_evaluations}`,
      '77',
      `numpress ${result.version}`,
    ]);
    const failing = (await chartData(page, 'Where parts fail')).filter(({ series }) => series === 'Fails');
    expect(failing).to.have.length(result.failures - result.failed_evaluations);
    expect(await chartData(page, 'Scatter of root', 1)).to.deep.equal([{ x: 3, label: 'limit 3' }]);
  });

  it('marks a limit that is negative, quoted, or named in another letter case', async () => {
    const study = { type: 'reliability', method: 'monte-carlo', failure: 'SUM <= -LIMIT', samples: 50 };
    const { file } = await studied({ ...LINEAR, variables: { ...LINEAR.variables, limit: '2' }, study });
    expect(readFileSync(file, 'utf8')).to.include('{"x":-2,"label":"limit -2"}');
  });

  it('of a rare failure shows the convergence and each design point', async () => {
    const study = { type: 'reliability', method: 'importance', failure: 'sum >= 11 or b >= 3.6', samples: 2000 };
    const { result, file } = await studied({ ...LINEAR, study });
    const page = await open(file);
    expectWithin((await chartData(page, 'Convergence of the estimate', 1)).at(-1).y, result.pf, 1e-6);
    const importance = (await chartData(page, 'What drives failure')).map(({ series, label, x }) => [
      series,
      label,
      Math.round(x),
    ]);
    expect(importance).to.have.deep.members([
      ['Point 1', 'a', 90],
      ['Point 1', 'b', 10],
      ['Point 2', 'a', 0],
      ['Point 2', 'b', 100],
    ]);
    expect(await chartTitles(page), 'a histogram of these points would mislead').not.to.include('Scatter of sum');
    await expectTidy(page);
  });

  it('of influence ranks the variables, with intervals', async () => {
    const page = await open(
      (await studied({ ...LINEAR, study: { type: 'influence', method: 'pce', samples: 40 } })).file,
    );
    expect(await answerOf(page)).to.match(/^a has most influence on sum, with 90 % of its variance \(95 % interval/);
    expect((await chartData(page, 'What drives sum')).map(({ x }) => Math.round(x))).to.deep.equal([90, 90, 10, 10]);
    await expectTidy(page);
  });

  it('of a process window puts each cell at its settings', async () => {
    const variables = { a: STANDARD_NORMAL, force: { lower: 0, upper: 8 }, radius: { lower: 10, upper: 11 } };
    const study = { type: 'process-window', failure: 'a + radius - 10 > force', grid: 5, samples: 512 };
    const page = await open((await studied({ variables, study })).file, PHONE);
    const cells = await chartData(page, 'Probability of a good part');
    const bandAt = (x, y) =>
      cells.find((cell) => cell.x <= x && x <= cell.right && cell.y <= y && y <= cell.top).series;
    // The probabilities are 16 %, 84 %, 98 % and all but 100 %.
    expect([bandAt(0, 11), bandAt(2, 11), bandAt(2, 10), bandAt(8, 10)]).to.deep.equal([
      '0 % to 50 % good',
      '50 % to 90 % good',
      '90 % to 99 % good',
      'Surely on target',
    ]);
    await expectTidy(page);
  });

  it('of a robust design gives the check by sampling', async () => {
    const variables = { a: STANDARD_NORMAL, size: { lower: 0, upper: 6, initial: 5 } };
    const study = { type: 'optimize', minimize: 'mean(cost)', constraints: ['beta(a > size) >= 2'] };
    const page = await open((await studied({ variables, responses: { cost: 'size + a^2' }, study })).file);
    expect(await answerOf(page)).to.match(/^The least mean\(cost\) found .*sampling gives [\d.]+ to [\d.]+, with 95 %/);
    expect(await page.locator('td').allTextContents()).to.include('beta(a > size)');
    await expectTidy(page);
  });

  it('of an evaluation gives the values and their gradients', async () => {
    const plan = {
      variables: { r: { lower: 1, upper: 9, initial: 5 } },
      responses: { area: 'r^2' },
      study: { type: 'evaluate', gradients: 'fdm' },
    };
    const page = await open((await studied(plan)).file);
    expect(await answerOf(page)).to.include('area is 25');
    expectWithin((await chartData(page, 'What drives area'))[0].x, 0.5, 1e-4);
    await expectTidy(page);
  });
});

describe('study report', () => {
  it('rebuilds the same page from the folder alone, wherever that has gone', async () => {
    const plan = cupPlan({ type: 'evaluate' });
    const { out, file } = await studied(plan);
    const [first, moved] = [readFileSync(file, 'utf8'), join(scratchFolder(), 'moved')];
    expect(first).to.include('<figure class="part">');
    rmSync(file);
    rmSync(dirname(plan.model.deck), { recursive: true });
    renameSync(out, moved);
    expect(JSON.parse(numpress(['study', 'report', moved, '--json']).stdout)).to.deep.equal({
      report: join(moved, 'report.html'),
    });
    expect(readFileSync(join(moved, 'report.html'), 'utf8') === first).to.be.true;
  });

  it('draws what it can without the table, and refuses a study that has no result', async () => {
    const { out, file } = await studied({ ...LINEAR, study: { type: 'sample', samples: 20 } });
    rmSync(join(out, 'evaluations.csv'));
    expect(readFileSync(reportStudy(out).report, 'utf8')).to.include('sum averages');
    rmSync(join(out, 'result.json'));
    expect(() => reportStudy(out)).to.throw("no readable result.json to report on; finish the study with 'study run'");
    expect(existsSync(file)).to.be.true;
  });

  it("lays out any type's summary", () => {
    const [head, ...rows] = [
      ['', 'first order', 'total'],
      ['die radius', '', '0.25'],
      ['t', '-1', '3'],
    ];
    expect(summaryBlocks(['One.', 'Two:', ...table([head, ...rows]), '  and 2 more', '', 'Three.'])).to.deep.equal([
      { type: 'text', text: 'One. Two:' },
      { type: 'table', head, rows },
      { type: 'text', text: 'and 2 more' },
      { type: 'text', text: 'Three.' },
    ]);
  });

  it('thins a table without favouring any level of a grid', () => {
    const kept = thinned([...Array(4096).keys()], 1024);
    for (const level of [0, 1, 2, 3]) expect(kept.filter((row) => row % 4 === level).length).to.be.closeTo(256, 10);
  });
});
