import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { buildModel, readDeck, solve, withValues } from '../../../index.js';
import { thinningField } from '../../../src/results/fields.js';
import { reportStudy } from '../../../studies/report-study.js';
import { unpackValues } from '../../../src/report/unpacking.js';
import { expectWithin } from '../../support/assertions.js';
import { chartData, expectTidy, withBrowser } from '../../support/browser.js';
import { answerOf, cupPlan, studied } from './support.js';

async function mapsOf(page, index = 0) {
  const { maps, frames } = JSON.parse(await page.locator('figure.part script').nth(index).textContent());
  return Object.fromEntries(maps.map(({ label }, k) => [label, unpackValues(frames[0].values[k])]));
}

/** In per cent, from solving each of the study's evaluations again. */
function thinningsOf(element, plan, out) {
  const rows = readFileSync(join(out, 'evaluations.csv'), 'utf8').trim().split('\n').slice(1);
  return Promise.all(
    rows.map(async (row) => {
      const friction = { path: '//FRICTION/@COEFF', value: Number(row.split(',')[1]) };
      const { model } = buildModel(withValues(readDeck(plan.model.deck), [friction]));
      return 100 * thinningField((await solve(model)).stageEnds[0])[element];
    }),
  );
}

describe('the report of a study', () => {
  const open = withBrowser();

  it('of sampled stampings maps the scatter of thinning and the splits, also from reused runs', async () => {
    const plan = cupPlan(
      { type: 'sample', method: 'random', samples: 3 },
      {
        forming_limit: [
          [-1, 0.063],
          [0.063, 0.063],
        ],
      },
    );
    const { out } = await studied(plan);
    const { result, file } = await studied(
      { ...plan, study: { ...plan.study, samples: 5, limits: { margin: { lower: 0 } } } },
      out,
    );
    expect(result.reused_evaluations).to.equal(3);
    expect(readdirSync(join(out, 'previous/1'))).to.include.members(['report.html', 'runs.csv']);
    expect(readdirSync(join(out, 'runs'), { recursive: true }).filter((name) => name.includes('.'))).to.have.length(5);
    const page = await open(file);
    const maps = await mapsOf(page);
    const { thinning, margin } = result.statistics;
    expectWithin(Math.max(...maps['Greatest thinning (%)']), 100 * thinning.max, 1e-3);
    // Another element may be the thinnest in each run, so the study's own mean and std are not those of one element.
    const element = maps['Mean thinning (%)'].indexOf(Math.max(...maps['Mean thinning (%)']));
    const thinnings = await thinningsOf(element, plan, out);
    expectWithin(maps['Greatest thinning (%)'][element], Math.max(...thinnings), 1e-3);
    expectWithin(maps['Mean thinning (%)'][element], mean(thinnings), 1e-3);
    expectWithin(maps['Standard deviation of thinning (%)'][element], sampleStandardDeviation(thinnings), 1e-2);
    expect(margin.outside).to.be.within(0.1, 0.9);
    expectWithin(Math.max(...maps['Probability of a split (%)']), 100 * margin.outside, 1e-3);
    await page.getByLabel('Map').selectOption('Probability of a split (%)');
    await page.locator('canvas').hover();
    expect(await page.locator('.readout').textContent()).to.match(/^Probability of a split \(%\): \d/);

    const [, run] = readFileSync(join(out, 'runs.csv'), 'utf8').split('\n')[2].split(',');
    writeFileSync(join(out, `${run}.part.gz`), 'torn');
    expect(readFileSync(reportStudy(out).report, 'utf8')).to.include('From 4 of the 5 runs');
  });

  it('of an optimization shows its history, and the part before and after', async () => {
    const { result, file } = await studied(
      cupPlan({ type: 'optimize', minimize: 'thinning', constraints: ['friction >= 0.1'], max_evaluations: 4 }),
    );
    const page = await open(file);
    expect(await answerOf(page)).to.match(/^The least thinning found/);
    expectWithin((await chartData(page, 'History of the objective')).at(-1).y, result.best.objective, 1e-6);
    for (const [index, design] of [result.initial, result.best].entries()) {
      expectWithin(Math.max(...(await mapsOf(page, index))['Thinning (%)']), 100 * design.objective, 1e-4);
    }
    await expectTidy(page);
  });

  it('finds the result files of each run where the plan asks for them', async () => {
    const { out, result } = await studied(
      cupPlan({ type: 'evaluate' }, { keep_files: true, forming_limit: { type: 'keeler-brazier', length_unit: 'mm' } }),
    );
    const [, run] = readFileSync(join(out, 'runs.csv'), 'utf8').split('\n')[1].split(',');
    expect(readdirSync(join(out, run))).to.include.members(['cup.flavia.res', 'cup.msg', 'cup.pvd', 'report.html']);
    expect(JSON.parse(readFileSync(join(out, run, 'result.json'), 'utf8')).summary.fld_margin).to.equal(
      result.responses.margin,
    );
  });
});
