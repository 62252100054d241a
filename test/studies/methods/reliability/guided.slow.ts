import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { median } from 'simple-statistics';
import { runStudy } from '../../../../index.js';
import { findDesignPoints } from '../../../../studies/methods/reliability/approximation/design-points.js';
import { ActiveLearner } from '../../../../studies/methods/reliability/learning/active-learning.js';
import { scratchFolder } from '../../../support/cli.js';
import { smallTooling } from '../../running/models/small-tooling.js';
import { guidedRun, MARGINS } from './guided-pairs.js';

async function overSeeds(count, name, settings, method) {
  const results = [];
  for (let seed = 1; seed <= count; seed++) results.push(await guidedRun(name, { ...settings, seed }, method));
  return results;
}
const runsOf = (results) => median(results.map(({ runs }) => runs));

describe('a search for design points with a guide', () => {
  async function search(analysis, setup) {
    const [{ planes, converged }] = (await findDesignPoints(analysis, setup)).points;
    return { status: converged ? 'converged' : 'not_converged', beta: planes[0].distance };
  }

  for (const name of ['bent', 'curved']) {
    it(`finds the model's own beta on a ${name} margin, and sooner unless the guide is useless`, async () => {
      const alone = runsOf(await overSeeds(1, name, { dimension: 16 }, search));
      for (const [error, mostRuns] of [
        [0.1, 0.8],
        [0.3, 1],
        [2, 1.15],
      ]) {
        const results = await overSeeds(9, name, { dimension: 16, error }, search);
        for (const { status, beta } of results) {
          expect(status).to.equal('converged');
          expect(beta, `off by ${error}`).to.be.closeTo(3, 0.01);
        }
        expect(runsOf(results), `off by ${error}`).to.be.below(mostRuns * alone);
      }
    });
  }
});

describe('active learning with a guide', () => {
  const learn = (analysis) => new ActiveLearner(analysis).run();
  const holds = (name, { interval: [low, high] }) => low <= MARGINS[name].pf && MARGINS[name].pf <= high;

  it('takes fewer runs, and its intervals hold the truth, with slopes that are 30 % off', async () => {
    let held = 0;
    for (const name of ['bent', 'curved']) {
      const results = await overSeeds(4, name, { dimension: 10, error: 0.3 }, learn);
      const budget = Math.round(1.5 * runsOf(results));
      expect(await guidedRun(name, { dimension: 10, seed: 1, budget }, learn)).to.include({
        status: 'max_evaluations',
      });
      for (const { status, pf } of results) {
        expect(status).to.equal('converged');
        expect(pf / MARGINS[name].pf).to.be.closeTo(1, 0.08);
      }
      held += results.filter((result) => holds(name, result)).length;
    }
    expect(held).to.be.at.least(7);
  });

  for (const [name, error] of [
    ['bent', 2],
    ['rippled', 0.1],
    ['hidden', 0.1],
  ]) {
    it(`claims nothing false on a ${name} margin, with slopes that are off by ${error}`, async () => {
      const result = await guidedRun(name, { dimension: 16, error, seed: 2, budget: 100 }, learn);
      expect(result.status !== 'converged' || holds(name, result), JSON.stringify(result.interval)).to.equal(true);
    });
  }
});

describe("the reliability of a tooling, with Flow's gradients", () => {
  const lognormal = (mean, cov) => ({ distribution: 'lognormal', mean, cov });
  const plan = (solver, study) => ({
    model: {
      solver,
      mesh: 'fixed',
      tooling: smallTooling({
        material: { base: 'numisheet93-steel', thickness: 'thickness', r: ['r0', 'r45', 'r90'] },
        process: { depth: 8, holder_force: 'force', friction: 'friction' },
      }),
    },
    variables: {
      thickness: lognormal(0.8, 0.02),
      ...Object.fromEntries(['r0', 'r45', 'r90'].map((name) => [name, lognormal(1.7, 0.08)])),
      force: lognormal(40000, 0.1),
      friction: lognormal(0.12, 0.1),
    },
    responses: { draw_in: '-displacement_x(56, 0, 0)' },
    study,
  });
  async function limitOf(solver) {
    const { responses } = await runStudy(plan(solver, { type: 'evaluate' }));
    return { type: 'reliability', failure: `draw_in <= ${0.9 * responses.draw_in}` };
  }

  it("is Explicit's own by form, in fewer runs, and resumes", async () => {
    const [study, out] = [{ ...(await limitOf('explicit')), method: 'form' }, scratchFolder()];
    const guided = await runStudy(plan('explicit', study), { out });
    const alone = await runStudy(plan('explicit', { ...study, gradients: 'fdm' }));
    expect(guided.status).to.equal('converged');
    expect(guided.beta).to.be.closeTo(alone.beta, 0.03);
    expect(guided.evaluations).to.be.below(alone.evaluations);
    expect(readFileSync(join(out, 'evaluations.csv'), 'utf8')).to.include(',flow,');
    expect(await runStudy(plan('explicit', study), { out })).to.eql({
      ...guided,
      reused_evaluations: guided.evaluations,
    });
  });

  it('is the same by form and by active learning where Flow is the model', async () => {
    const study = await limitOf('flow');
    const learned = await runStudy(plan('flow', { ...study, method: 'active-learning', target_cov: 0.1 }));
    expect(learned.status).to.equal('converged');
    expect(learned.beta).to.be.closeTo((await runStudy(plan('flow', { ...study, method: 'form' }))).beta, 0.1);
  });
});
