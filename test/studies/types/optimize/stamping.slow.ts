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
  it("finds a die radius and friction again from the square cup's draw-in and least thickness", async () => {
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
      cupPlan([11, 0.22], { type: 'optimize', method: 'slsqp', gradients: 'semi', minimize }, { tooling }),
    );
    expect(result.status).to.equal('converged');
    expect(result.evaluations).to.be.at.most(30);
    expectRelative(result.best.variables.radius, 6, 0.01);
    expectRelative(result.best.variables.friction, 0.12, 0.01);
  });

  for (const [method, study] of [
    ['bayesian', { max_evaluations: 16 }],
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

  it("improves the example's die, as Explicit and the written deck confirm", async () => {
    const [plan, out] = [projectPath('examples/die-optimization/plan.yaml'), scratchFolder()];
    const result = await runStudy(plan, { out });
    const { status, best, initial, verification } = result;
    expect([status, best.feasible, verification.confirmed]).to.deep.equal(['converged', true, true]);
    expect(best.responses.wrinkles).to.be.at.most(0.065);
    expect(best.responses.flange_width).to.be.at.least(13);
    expect(best.objective - initial.objective).to.be.above(0.05);
    expect(verification.best.objective - verification.initial.objective).to.be.above(0.05);
    // The same two designs on uniform elements of 1 mm, from `bench/mesh.ts die`.
    expect(result.mesh.gain.converged).to.be.closeTo(0.1366 - 0.0741, result.mesh.gain.error);
    const { summary } = await solveDeck(join(out, result.deck), { mesh: 'auto' });
    expectRelative(summary.fld_margin, best.objective, 0.01);
    expect(await runStudy(plan, { out })).to.deep.equal({ ...result, reused_evaluations: result.evaluations });
  });

  for (const study of [{ starts: 2, gradients: 'fdm' }, { method: 'bayesian' }]) {
    it(`gives one result for any number of jobs, with ${JSON.stringify(study)}`, async () => {
      const plan = cupPlan([9, 0.2], { type: 'optimize', maximize: 'least', max_evaluations: 10, ...study });
      expect(await runStudy(plan, { jobs: 3 })).to.deep.equal(await runStudy(plan, { jobs: 1 }));
    });
  }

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
