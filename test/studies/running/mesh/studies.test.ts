// Every type of study on a model whose converged answers are known in closed form.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { summarizeStudy } from '../../../../index.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { meshLines } from '../../../../src/report/mesh-summary.js';
import { summaryBlocks } from '../../../../src/report/page.js';
import { readPlan } from '../../../../studies/read-plan.js';
import { runPlan } from '../../../../studies/run-study.js';
import { expectWithin } from '../../../support/assertions.js';
import { scratchFolder } from '../../../support/cli.js';
import { STANDARD_NORMAL } from '../../support.js';

const SCATTER = { a: STANDARD_NORMAL, b: STANDARD_NORMAL };
const RANGES = { a: { lower: -2, upper: 2, initial: -2 }, b: { lower: -2, upper: 2, initial: -2 } };
const RESPONSES = { thinning: "output('thinning')", cost: "output('cost')", load: "output('load')" };

/** A plan for an outside program takes any inputs and outputs. Its runner is then swapped for one with a mesh. */
async function run(mode, variables, study, { out, jobs = 1, tolerance = 0.05, ...settings } = {}) {
  const plan = await readPlan({
    model: { command: ['true'], inputs: { a: 'a', b: 'b' } },
    variables,
    responses: RESPONSES,
    study,
  });
  const runner = { module: new URL('meshed-runner.js', import.meta.url).href, settings };
  const model = { ...plan.model, runner, savingRunner: undefined, mesh: { mode, tolerance, elements: 2 } };
  return runPlan({ ...plan, model }, { out, jobs });
}

const expectHeld = ([low, high], truth) => expect(truth).to.be.within(low, high);
const firstLine = (result) => summarizeStudy(result).split('\n')[0];

describe('a study with a mesh', () => {
  it('evaluates the converged part, checks the given one, or makes one run', async () => {
    const results = {};
    for (const mode of ['auto', 'check', 'fixed']) {
      const out = scratchFolder();
      results[mode] = await run(mode, SCATTER, { type: 'evaluate' }, { out });
      const lines = readFileSync(join(out, 'journal.jsonl'), 'utf8').trim().split('\n');
      expect([results[mode].evaluations, lines.length]).to.eql([1, results[mode].mesh?.runs ?? 1]);
    }
    const { auto, check, fixed } = results;
    expect([auto, check, fixed].map(({ responses }) => +responses.thinning.toFixed(9))).to.eql([0.2, 0.188, 0.188]);
    expect([fixed.mesh, fixed.warnings, auto.warnings]).to.eql([undefined, [], []]);
    expectWithin(check.mesh.responses.thinning.converged, 0.2, 1e-9);
    expect(firstLine(check)).to.match(/^The mesh is too coarse: .* thinning is 0.2 ± 0.00\d+, not 0.188/);
    expect(check.warnings[0]).to.include("Write 'mesh: auto'");
  });

  it("corrects a sample's scatter, and not only its mean", async () => {
    const study = { type: 'sample', method: 'sobol', samples: 256, limits: { thinning: { upper: 0.205 } } };
    const [auto, check] = [await run('auto', SCATTER, study), await run('check', SCATTER, study)];
    expectWithin(auto.statistics.thinning.mean, 0.2, 1e-3);
    expectWithin(check.statistics.thinning.std, Math.hypot(0.006, 0.003), 0.02);
    expectWithin(auto.statistics.thinning.std, 0.005, 0.1);
    for (const { mesh } of [auto, check]) expectHeld(mesh.outside.thinning.interval, normalCdf(-1));
  });

  for (const method of ['monte-carlo', 'form', 'importance', 'active-learning']) {
    it(`gives the converged part's pf by ${method}, in both modes`, async () => {
      const beta = method === 'monte-carlo' ? -1 : 3;
      const study = { type: 'reliability', method, failure: `thinning >= ${0.2 + 0.005 * beta}` };
      const results = {};
      for (const mode of ['auto', 'check', 'fixed'])
        results[mode] = await run(mode, SCATTER, study, { tolerance: 0.012 });
      const { auto, check, fixed } = results;
      for (const { mesh } of [auto, check]) {
        expectHeld(mesh.interval, normalCdf(-beta));
        expect(mesh.pf).to.be.within(normalCdf(-beta - 0.35), normalCdf(-beta + 0.35));
      }
      expect(auto.mesh.pf).to.equal(auto.pf);
      if (auto.interval) expect(auto.interval).to.eql(auto.mesh.interval);
      for (const key of ['pf', 'interval', 'status', 'evaluations']) expect(check[key], key).to.eql(fixed[key]);
      expect(firstLine(check)).to.match(/^On a converged mesh, about .* of the parts fail/);
      // A rare failure is decided at its design point, and a common one round the means.
      expect(auto.mesh.responses.thinning.converged).to.be.closeTo(beta > 0 ? 0.215 : 0.2, 0.001);
    });
  }

  it('finds the design point with its fine runs, where the response bends away from its secants', async () => {
    // The limit is reached at a = 3.5.
    const study = { type: 'reliability', method: 'form', failure: "output('neck') >= 0.2204" };
    for (const mode of ['auto', 'check']) {
      const { mesh } = await run(mode, SCATTER, study);
      expect(mesh.at.a).to.be.closeTo(3.5, 0.35);
      expect(mesh.pf).to.be.within(normalCdf(-3.75), normalCdf(-3.25));
    }
  });

  it('does not correct by a guess past the limit, where the sheet tears and the meshes part', async () => {
    for (const limit of [0.22, 0.23, 0.24, 0.25]) {
      const { pf, mesh } = await run('auto', SCATTER, {
        type: 'reliability',
        method: 'form',
        failure: `output('tear') >= ${limit}`,
      });
      const beta = 4 + (Math.sqrt(0.004 ** 2 + 1.2 * (limit - 0.216)) - 0.004) / 0.6;
      expect(pf).to.be.below(normalCdf(-beta + 0.5));
      expectHeld(mesh.interval, normalCdf(-beta));
    }
  });

  it('says in plain words that the converged part nearly always fails', async () => {
    const study = { type: 'reliability', method: 'form', failure: 'load >= 9.5' };
    const narrow = { distribution: 'normal', mean: 0, std: 0.01 };
    const summary = summarizeStudy(await run('check', { a: narrow, b: narrow }, study));
    expect(summary).to.match(/^On a converged mesh, nearly all parts fail by load >= 9.5/);
    expect(summary).not.to.match(/9{7}/);
  });

  const optimize = { type: 'optimize', minimize: 'cost', constraints: ['load <= 10'] };

  it('goes on with the correction until the optimum holds on a converged mesh', async () => {
    const { best, mesh, status } = await run('auto', RANGES, optimize, { tolerance: 0.012 });
    const { a, b } = best.variables;
    expect([status, mesh.confirmed, best.feasible]).to.eql(['converged', true, true]);
    expect(a + b).to.be.within(-0.35, 0);
    expectWithin(best.responses.load, 10 + a + b, 1e-9);
    expect(best.objective).to.be.within(3, 3.9);
    expectWithin(mesh.gain.converged, 19 - best.objective, 1e-9);
  });

  it("ends a trust region on a fine mesh, whose slopes are nearer the converged part's", async () => {
    const study = { ...optimize, method: 'trust-region', tolerance: 1e-5 };
    const { best, mesh, status } = await run('auto', RANGES, study, { tolerance: 0.012 });
    const { a, b } = best.variables;
    expect([status, mesh.confirmed, mesh.elements]).to.eql(['converged', true, 8]);
    expect(a + b).to.be.within(-0.35, 0);
    // The optimum has a = b. The given mesh's slopes put a at 0.2 beyond b.
    expect(Math.abs(a - b)).to.be.below(0.1);
    for (const max_evaluations of [1, 6, 12]) {
      const short = await run('auto', RANGES, { ...study, max_evaluations });
      expect([short.status, short.evaluations <= max_evaluations]).to.eql(['max_evaluations', true]);
    }
  });

  it("lists many constraints' margins in a table of their own, even where the gain is unknown", async () => {
    const constraints = [1, 2, 3, 4].map((limit) => `thinning <= ${limit}`);
    const { mesh } = await run('check', RANGES, { ...optimize, constraints });
    const blocks = summaryBlocks(meshLines({ ...mesh, gain: undefined }));
    expect(blocks).to.have.length(4);
    expect(JSON.stringify(blocks[3])).to.match(/thinning <= 4.*3\.\d+ ± /);
  });

  it('leaves the optimum of a checked mesh alone, and says first that it breaks its constraint', async () => {
    const [check, fixed] = [await run('check', RANGES, optimize), await run('fixed', RANGES, optimize)];
    expect([check.best, check.status, check.mesh.confirmed]).to.eql([fixed.best, fixed.status, false]);
    expect(firstLine(check)).to.match(/^On a converged mesh, the best design breaks load <= 10 by 0\.[78]/);
  });

  it('meets an equality to within the error of the mesh', async () => {
    const { status, best, mesh } = await run('auto', RANGES, { ...optimize, constraints: ['load == 10'] });
    expect([status, mesh.confirmed]).to.eql(['converged', true]);
    expect(Math.abs(best.variables.a + best.variables.b)).to.be.below(mesh.responses.load.error);
  });

  it('corrects the slope by a design variable that only sets a mean', async () => {
    const variables = { x: RANGES.a, a: { distribution: 'normal', mean: 'x', std: 0.01 }, b: 0 };
    const { statistics } = await run('auto', variables, {
      type: 'sample',
      over: 'design',
      method: 'factorial',
      samples: 2,
    });
    expectWithin(statistics.thinning.max - statistics.thinning.min, 0.016, 0.15);
  });

  it('finds a mode of failure that the model has no part in', async () => {
    const study = { type: 'reliability', method: 'form', failure: "output('load') > 30 or c > 3" };
    for (const mode of ['auto', 'check']) {
      const { mesh, failed_evaluations } = await run(mode, { ...SCATTER, c: STANDARD_NORMAL }, study);
      expect(failed_evaluations).to.equal(0);
      expectWithin(mesh.pf, normalCdf(-3), 0.01);
    }
  });

  it('states the error of an output that only the criterion reads', async () => {
    const study = { type: 'reliability', samples: 8, failure: "output('spare') > 2" };
    const { mesh } = await run('check', SCATTER, study);
    expectWithin(mesh.responses["output('spare')"].converged, 1, 1e-9);
  });

  it('keeps to max_evaluations, and says so where that ends before a better design holds', async () => {
    const results = [];
    for (const max_evaluations of [1, 2, 5, 7, 12]) {
      results.push(await run('auto', RANGES, { ...optimize, max_evaluations }));
      const { evaluations, best } = results.at(-1);
      expect(evaluations).to.be.at.most(max_evaluations);
      expect(best.variables.a + best.variables.b).to.be.at.most(0);
    }
    const refuted = results.filter(({ warnings }) => /initial one stands/.test(warnings.join()));
    expect(refuted).not.to.be.empty;
    for (const { status, mesh } of refuted) expect([status === 'converged', mesh.confirmed]).to.eql([false, false]);
  });

  const BOTH = { x: RANGES.a, y: RANGES.b, a: { ...STANDARD_NORMAL, mean: 'x' }, b: { ...STANDARD_NORMAL, mean: 'y' } };

  it('meets a reliability index on the converged part', async () => {
    const variables = { x: { lower: -6, upper: 2, initial: 0 }, a: BOTH.a, b: STANDARD_NORMAL };
    const study = { type: 'optimize', maximize: 'x', constraints: ['beta(thinning >= 0.2) >= 3'] };
    const [auto, check] = [
      await run('auto', variables, study, { tolerance: 0.012 }),
      await run('check', variables, study),
    ];
    expect(auto.best.variables.x).to.be.closeTo(-3.75, 0.4);
    expectHeld(auto.scatter.statistics[0].interval, (-0.004 * auto.best.variables.x) / 0.005);
    expectHeld(Object.values(check.mesh.statistics)[0].interval, (-0.004 * check.best.variables.x) / 0.005);
    expect([auto.mesh.confirmed, check.mesh.confirmed]).to.eql([true, false]);
  });

  it("maps a process window whose intervals hold the converged part's", async () => {
    const study = { type: 'process-window', failure: 'thinning >= 0.205', grid: 5 };
    const { x, y, lower, upper } = await run('auto', BOTH, study, { tolerance: 0.012 });
    y.values.forEach((b, row) =>
      x.values.forEach((a, column) => {
        const good = normalCdf((0.005 - 0.004 * a - 0.003 * b) / 0.005);
        expectHeld([lower[row][column], upper[row][column]], good);
        if (good > 0.99) expect(lower[row][column]).to.be.above(0.5);
        if (good < 0.1) expect(upper[row][column]).to.be.below(0.6);
      }),
    );
  });

  it('ranks influences by the converged slopes', async () => {
    const { indices, mesh } = await run('auto', SCATTER, { type: 'influence' });
    expect(indices.thinning.a.total).to.be.closeTo(0.64, 0.07);
    expect(mesh.responses.thinning.error).to.be.above(0);
  });

  it('loses only the estimate when a finer run fails', async () => {
    const study = { type: 'sample', samples: 4 };
    const fixed = await run('fixed', SCATTER, study);
    for (const mode of ['auto', 'check']) {
      const result = await run(mode, SCATTER, study, { fineFails: true });
      expect(result).to.deep.include({ statistics: fixed.statistics, status: 'completed', failed_evaluations: 0 });
      expect(result.warnings.join()).to.include('a run on a finer mesh failed: It tore.');
    }
  });

  it('resumes without a run, and gives one result for any number of jobs', async () => {
    const out = scratchFolder();
    const journal = () => readFileSync(join(out, 'journal.jsonl'), 'utf8');
    const [first, lines] = [await run('auto', RANGES, optimize, { out }), journal()];
    expect({ ...(await run('auto', RANGES, optimize, { out })), reused_evaluations: 0 }).to.eql(first);
    expect(journal()).to.equal(lines);
    expect(await run('auto', RANGES, optimize, { jobs: 3 })).to.eql(first);
  });
});
