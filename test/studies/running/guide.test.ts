import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { GradientService } from '../../../studies/methods/gradients/gradient-service.js';
import { BudgetedEvaluator, guideOf } from '../../../studies/methods/method.js';
import { guideOn } from '../../../studies/methods/reliability/guide.js';
import { designCube } from '../../../studies/methods/space.js';
import { DOUBT_KEY } from '../../../studies/plan/job.js';
import { readPlan } from '../../../studies/read-plan.js';
import { runPlan } from '../../../studies/run-study.js';
import { STUDY_TYPES } from '../../../studies/study-types.js';
import { scratchFolder } from '../../support/cli.js';
import { RADIUS_AND_FRICTION, smallTooling } from './models/small-tooling.js';

const process_ = { depth: 8, holder_force: 20000, friction: 'friction' };

/** Reads an optimization, and gives its context too. */
async function read(model = {}, study = {}) {
  const { prepare } = STUDY_TYPES.optimize;
  let context;
  STUDY_TYPES.optimize.prepare = (settings, given) => prepare(settings, (context = given));
  const plan = await readPlan({
    model: { mesh: 'fixed', tooling: smallTooling({ process: process_ }), ...model },
    variables: { friction: { lower: -0.1, upper: 0.3 } },
    responses: { draw_in: '-displacement_x(56, 0, 0)' },
    study: { type: 'optimize', minimize: 'draw_in', ...study },
    run: { give_up_after: 1 },
  }).finally(() => (STUDY_TYPES.optimize.prepare = prepare));
  return { plan, context, guide: guideOf(context) };
}

describe('the guide of a study', () => {
  it('is Flow for a tooling on Explicit that Flow can solve and measure', async () => {
    expect((await read()).guide.solver).to.equal('flow');
    const springs = { tooling: smallTooling({ process: { ...process_, springback: true } }) };
    for (const model of [{ solver: 'flow' }, springs]) expect((await read(model)).guide).to.equal(undefined);
  });

  it("is left out where the plan has a global method's keys, which a trust region would refuse", async () => {
    for (const keys of [{ batch: 8 }, { polish: false }])
      expect((await read({}, keys)).plan.study).to.include({ method: 'bayesian', guide: undefined });
  });

  it('gives gradients, is counted and journalled, and may fail without ending the study', async () => {
    const { plan, context, guide } = await read();
    const space = designCube(plan.variables);
    async function run(session) {
      const setup = { context: { ...context, model: guide }, central: false, step: 0, smooth: true };
      const flow = new GradientService(await session.guide(), { ...setup, method: 'semi' }, space);
      const gradients = await flow.gradients([...(await flow.probe([[0]])), ...(await flow.probe([[0.6]]))]);
      const own = new GradientService(session.evaluator, { ...setup, context, method: 'fdm' }, space);
      const [low, high] = (await own.probe([[0.5], [0.7]])).map(({ values }) => values.get('draw_in'));
      return { slopes: gradients.map((each) => each?.get('draw_in')[0]), secant: (high - low) / 0.2 };
    }
    const [guided, out] = [{ ...plan, study: { ...plan.study, guide, run } }, scratchFolder()];
    const result = await runPlan(guided, { out, jobs: 1 });
    expect(result.slopes[0]).to.equal(undefined);
    expect(result.slopes[1] / result.secant).to.be.within(0.5, 2);
    expect(result).to.include({ evaluations: 4, failed_evaluations: 0 });
    expect(result.warnings.join()).to.include('went on without 1 run of its guide');
    const rows = readFileSync(join(out, 'evaluations.csv'), 'utf8').trim().split('\n');
    expect(rows.map((row) => row.split(',')[4])).to.deep.equal(['study.guide', 'flow', 'flow', '', '']);
    expect((await runPlan(guided, { out, jobs: 1 })).reused_evaluations).to.equal(4);
  });
});

describe('a derivative that Flow doubts', () => {
  /** Turns the derivatives by the first variable round, and makes them huge. */
  const spoiled = (evaluator, isMarked = true) => ({
    async evaluate(...args) {
      const batch = await evaluator.evaluate(...args);
      for (const { output } of batch.runs.values()) {
        const [first] = output.nearby_outputs;
        for (const key in first) first[key] = output.outputs[key] - 1e3 * (first[key] - output.outputs[key]);
        if (isMarked) first[DOUBT_KEY] = 1;
      }
      return batch;
    },
  });

  async function optimize(isMarked) {
    const plan = await readPlan({
      model: { mesh: 'fixed', tooling: RADIUS_AND_FRICTION },
      variables: { friction: { lower: 0.02, upper: 0.2 }, radius: { lower: 8, upper: 10 } },
      study: { type: 'optimize', minimize: "abs(force_z('punch'))" },
    });
    const run = (session) =>
      plan.study.run({ ...session, guide: async () => spoiled(await session.guide(), isMarked) });
    return runPlan({ ...plan, study: { ...plan.study, run } }, { jobs: 1 });
  }

  it('is dropped by an optimization, which learns that slope from its own runs', async () => {
    const { status, active_bounds } = await optimize(true);
    expect([status, active_bounds]).to.eql(['converged', { friction: 'lower', radius: 'upper' }]);
  });

  it('keeps an optimization from claiming convergence, if Flow has failed to doubt it', async () => {
    const { status, stop_reason } = await optimize(false);
    expect([status, stop_reason.includes('far steeper')]).to.eql(['not_converged', true]);
  });

  it('guides no reliability method', async () => {
    const { plan, context, guide } = await read();
    async function run(session) {
      const [flow, evaluator] = [await session.guide(), new BudgetedEvaluator(session.evaluator, 2)];
      const state = { space: designCube(plan.variables), evaluator, remaining: 2, columns: { modes: ['draw_in'] } };
      const setup = { context: { ...context, model: guide }, method: 'semi', smooth: true };
      const countBy = async (each) => (await guideOn(each, setup)([[0.6]], state)).length;
      return { counts: [await countBy(flow), await countBy(spoiled(flow))] };
    }
    expect((await runPlan({ ...plan, study: { ...plan.study, guide, run } }, { jobs: 1 })).counts).to.eql([1, 0]);
  });
});
