import { expect } from 'chai';
import { runStudy } from '../../../../index.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { smallTooling } from '../../running/models/small-tooling.js';

const listOf = (count, make) => Array.from({ length: count }, (_, k) => make(k));

describe('shaping a blank', () => {
  it("evens an anisotropic square cup's flange to 0.5 mm round its whole edge, in at most 25 runs", async () => {
    const result = await runStudy(projectPath('examples/blank-outline/plan.yaml'), { out: scratchFolder() });
    const { initial, best } = result;
    expect(result).to.include({ status: 'converged', failed_evaluations: 0 });
    expect(result.solvers.judge).to.equal('explicit');
    expect(result.evaluations).to.be.at.most(25);
    expect(Object.keys(best.variables)).to.have.length(13);
    expect(initial.responses.unevenness).to.be.above(2);
    expect(best.responses.unevenness).to.be.below(0.5);
    expect(best.feasible).to.equal(true);
  });

  it('has the same gradients by semi and by fdm, for 13 points of the outline, 6 of the holder force, and the depth', async () => {
    const tooling = smallTooling({
      punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 },
      die: { clearance: 2, radius: 6 },
      blank: {
        outline: listOf(13, (k) => ['cos', 'sin'].map((share) => `r${k} * ${share}(radians(${7.5 * k}))`)),
        smooth: true,
        element_size: 6,
      },
      material: 'numisheet93-steel',
      // The curve ends just at the depth.
      process: { depth: 'depth', friction: 0.14, holder_force: listOf(6, (k) => [2 * k, `f${k}`]) },
    });
    const variables = Object.fromEntries([
      ...listOf(13, (k) => [
        `r${k}`,
        { lower: 55, upper: 90, initial: 66 + 4 * Math.sin((k * Math.PI) / 12) + k / 10 },
      ]),
      ...listOf(6, (k) => [`f${k}`, { lower: 5000, upper: 90000, initial: 30000 + 6000 * k - 800 * k ** 2 }]),
      ['depth', { lower: 5, upper: 20, initial: 10 }],
    ]);
    const { gradient_check: check, gradients } = await runStudy({
      model: { solver: 'flow', mesh: 'fixed', tooling },
      variables,
      responses: {
        along_x: "flange_width('punch', 0)",
        corner: "flange_width('punch', 40)",
        widest: "max_flange_width('punch')",
        thinning: 'max_thinning()',
      },
      study: { type: 'evaluate', gradients: 'semi', check_gradients: true },
    });
    expect(check.agrees, JSON.stringify(check.differences)).to.equal(true);
    expect(gradients.along_x.r0).to.be.within(1, 1.2);
    for (let k = 0; k < 6; k++) {
      expect(check.semi.along_x[`f${k}`]).to.be.above(0);
      expect(check.semi.along_x[`f${k}`] / check.fdm.along_x[`f${k}`]).to.be.closeTo(1, 0.02);
    }
  });
});
