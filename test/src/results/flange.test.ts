import { expect } from 'chai';
import { evaluateMeasure } from '../../../src/results/measures/measures.js';
import { blankShape } from '../../../src/model/sheet-state.js';
import { BOX, build } from '../tooling/toolings.js';

/** A blank of 150 by 170 that has shrunk evenly round a punch of 70 by 90, with corners of radius 10. */
function shrunk(symmetry) {
  const { model } = build({ ...BOX, symmetry });
  const positions = model.sheet.coordinates.map((value) => 0.8 * value);
  const tools = model.tools.map(() => ({ displacement: [0, 0, -15] }));
  return { solver: 'explicit', model, stageEnds: [{ ...blankShape(model), positions, tools }] };
}

describe("the flange's width", () => {
  for (const symmetry of ['quarter', 'half', 'whole']) {
    it(`is the distance from the edge to the punch, all round a ${symmetry} model`, () => {
      const result = shrunk(symmetry);
      const measure = (name, ...args) => evaluateMeasure(result, name, ['punch', ...args]);
      for (const angle of [0, 10, 180, -170]) expect(measure('flange_width', angle)).to.be.closeTo(60 - 35, 1e-9);
      for (const angle of [90, 100, 270]) expect(measure('flange_width', angle)).to.be.closeTo(68 - 45, 1e-9);
      for (const angle of [45, 135, 225])
        expect(measure('flange_width', angle)).to.be.closeTo(Math.hypot(35, 25) - 10, 0.02);
      expect(measure('min_flange_width')).to.be.closeTo(23, 1e-9);
      expect(measure('max_flange_width')).to.be.closeTo(Math.hypot(35, 33) - 10, 0.02);
    });
  }

  it('refuses a tool that covers the edge', () => {
    expect(() => evaluateMeasure(shrunk('quarter'), 'min_flange_width', ['die'])).to.throw("lies over or under 'die'");
  });
});
