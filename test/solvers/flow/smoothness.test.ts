import { expect } from 'chai';
import { buildModel, solve } from '../../../index.js';
import { buildToolingDeck } from '../../../src/tooling/set-up.js';
import { toolingSchema } from '../../../src/tooling/input/schema.js';
import { stampingFigures } from '../../support/figures.js';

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

describe("Flow's results", () => {
  it('lie on a line over radii a thousandth apart, to a twentieth of their change', async () => {
    const figures = [];
    for (const radius of [6, 6.006, 6.012, 6.018, 6.024]) {
      const { model } = buildModel(buildToolingDeck(boxWith(radius), 'flow', { nominal: boxWith(6) }).deck, 'flow');
      figures.push(stampingFigures(await solve(model, { solver: 'flow' })));
    }
    for (const name of ['thinning', 'drawX']) {
      const change = figures[4][name] - figures[0][name];
      figures.forEach((each, k) =>
        expect(each[name], name).to.be.closeTo(figures[0][name] + (k / 4) * change, Math.abs(change) / 20),
      );
    }
  });
});
