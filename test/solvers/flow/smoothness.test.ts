import { expect } from 'chai';
import { buildModel, solve } from '../../../index.js';
import { buildToolingDeck } from '../../../src/tooling/set-up.js';
import { toolingSchema } from '../../../src/tooling/input/schema.js';

const boxWith = (radius) =>
  toolingSchema.parse({
    shape: 'box',
    symmetry: 'quarter',
    punch: { width: 70, length: 70, corner_radius: 12, nose_radius: 6 },
    die: { clearance: 2, radius },
    blank: { width: 140, length: 140, corner_cut: 10, element_size: 5 },
    material: 'nakazima-steel',
    process: { depth: 20, holder_force: 60000, friction: 0.14 },
  });

describe("Flow's iteration", () => {
  it("goes well past the tolerances in a step that brings a node to the die's wall", async () => {
    const { model } = buildModel(buildToolingDeck(boxWith(6.008), 'flow', { nominal: boxWith(6) }).deck, 'flow');
    const residuals = [];
    await solve(model, { solver: 'flow', onStep: ({ convergence }) => residuals.push(convergence.residual) });
    expect(Math.max(...residuals)).to.be.below(0.1 * model.stages[0].stepping.forceTolerance);
  });
});
