import { join } from 'node:path';
import { expect } from 'chai';
import { runStudy, solveDeck } from '../../../../index.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { RADIUS_AND_FRICTION, smallTooling } from '../../running/models/small-tooling.js';
import { expectRelative } from '../../support.js';

const cupPlan = ([radius, friction], study, model = {}) => ({
  model: { solver: 'flow', mesh: 'fixed', tooling: RADIUS_AND_FRICTION, ...model },
  variables: {
    radius: { lower: 4, upper: 12, initial: radius },
    friction: { lower: 0.02, upper: 0.25, initial: friction },
  },
  responses: { draw_in: '-displacement_x(75, 0, 0)', least: 'min_thickness()' },
  study,
});

describe('optimizing a stamping', () => {
  for (const method of ['slsqp', 'trust-region'])
    it(`finds a die radius and friction again from the square cup's draw-in and least thickness, by ${method}`, async () => {
      const tooling = smallTooling({
        punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 },
        die: { clearance: 2, radius: 'radius' },
        blank: { width: 150, length: 150, element_size: 5 },
        material: 'numisheet93-aluminium',
        process: { depth: 15, holder_force: 19600, friction: 'friction' },
      });
      const { draw_in, least } = (await runStudy(cupPlan([6, 0.12], { type: 'evaluate' }, { tooling }))).responses;
      const minimize = `(draw_in / ${draw_in} - 1)^2 + (least / ${least} - 1)^2`;
      const result = await runStudy(
        cupPlan([11, 0.22], { type: 'optimize', method, gradients: 'semi', minimize }, { tooling }),
      );
      expect(result.status).to.equal('converged');
      expect(result.evaluations).to.be.at.most(30);
      expectRelative(result.best.variables.radius, 6, 0.01);
      expectRelative(result.best.variables.friction, 0.12, 0.01);
    });

  for (const [method, study] of [
    ['bayesian', { method: 'bayesian', max_evaluations: 16 }],
    ['slsqp', { gradients: 'fdm' }],
  ]) {
    it(`finds the friction that gives a known draw-in on Explicit, by ${method}`, async () => {
      const plan = (initial, study) => ({
        model: {
          solver: 'explicit',
          mesh: 'fixed',
          tooling: smallTooling({ process: { depth: 10, holder_force: 40000, friction: 'friction' } }),
        },
        variables: { friction: { lower: 0.02, upper: 0.25, initial } },
        responses: { draw_in: '-displacement_x(75, 0, 0)' },
        study,
      });
      const { draw_in } = (await runStudy(plan(0.09, { type: 'evaluate' }))).responses;
      const goal = { type: 'optimize', maximize: 'friction', constraints: [`draw_in >= ${draw_in}`] };
      const result = await runStudy(plan(0.22, { ...goal, ...study }));
      expect([result.method, result.best.feasible]).to.deep.equal([method, true]);
      expectRelative(result.best.variables.friction, 0.09, 0.02);
    });
  }

  it("finds the example's best die on Explicit in 40 runs, as the written deck confirms", async () => {
    const [plan, out] = [projectPath('examples/die-optimization/plan.yaml'), scratchFolder()];
    const result = await runStudy(plan, { out });
    const { status, best, method, solvers, evaluations } = result;
    expect([status, best.feasible, method]).to.deep.equal(['converged', true, 'trust-region']);
    expect(solvers).to.include({ guide: 'flow', judge: 'explicit' });
    expect(evaluations).to.equal(solvers.guide_evaluations + solvers.judge_evaluations);
    expect(evaluations).to.be.at.most(40);
    // The best of 200 runs on uniform elements, from `bench/die-search.ts reference`.
    expect(best.objective).to.be.closeTo(0.1614, 0.005);
    const { summary } = await solveDeck(join(out, result.deck), { mesh: 'auto' });
    expect(summary.fld_margin).to.be.closeTo(best.objective, result.mesh.responses.split_margin.error);
    expect(await runStudy(plan, { out })).to.deep.equal({ ...result, reused_evaluations: evaluations });
  });

  for (const study of [{ starts: 2, gradients: 'fdm' }, { method: 'bayesian' }]) {
    it(`gives one result for any number of jobs, with ${JSON.stringify(study)}`, async () => {
      const plan = cupPlan([9, 0.2], { type: 'optimize', maximize: 'least', max_evaluations: 10, ...study });
      expect(await runStudy(plan, { jobs: 3 })).to.deep.equal(await runStudy(plan, { jobs: 1 }));
    });
  }

  it('gives one result for any number of jobs, from two starts with a guide', async () => {
    const study = { type: 'optimize', maximize: 'least', max_evaluations: 12, starts: 2 };
    const plan = { ...cupPlan([9, 0.2], study, { solver: 'explicit' }), responses: { least: 'min_thickness()' } };
    const result = await runStudy(plan, { jobs: 3 });
    expect(result.solvers.guide_evaluations).to.be.above(1);
    expect(result).to.deep.equal(await runStudy(plan, { jobs: 1 }));
  });

  it('takes an impossible geometry as a failed design', async () => {
    const tooling = smallTooling({ die: { clearance: 'gap', radius: 8 } });
    const result = await runStudy({
      model: { solver: 'flow', mesh: 'fixed', tooling },
      variables: { gap: { lower: 0, upper: 4, initial: 3 } },
      study: { type: 'optimize', minimize: 'gap + max_thinning()', max_evaluations: 12 },
    });
    expect(result.failure_reasons[0].message).to.include('die.clearance');
    expect(result.best.variables.gap).to.be.within(1, 1.3);
  });
});
