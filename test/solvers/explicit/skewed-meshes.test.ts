import { expect } from 'chai';
import { buildModel, solve } from '../../../index.js';
import { build } from '../../src/tooling/toolings.js';
import { smallTooling } from '../../studies/running/models/small-tooling.js';

const circle = Array.from({ length: 400 }, (_, k) => [Math.cos, Math.sin].map((of) => 55 * of((k * Math.PI) / 200)));

describe("Explicit's time step", () => {
  const blanks = {
    'the squeezed cells behind a deep corner cut': { width: 120, length: 120, corner_cut: 50, element_size: 3.3 },
    'the slivers along an outline of many corners': { outline: circle, element_size: 3 },
  };
  for (const [name, blank] of Object.entries(blanks)) {
    it(`is stable for ${name}`, async () => {
      const tooling = smallTooling({
        punch: { width: 40, length: 40, corner_radius: 12, nose_radius: 8 },
        blank,
        material: { base: 'nakazima-steel', thickness: 1.4 },
        process: { depth: 0.2, holder_force: 20000, friction: 0.12 },
        numerics: { punch_speed: 4 },
      });
      const { energy } = await solve(buildModel(build(tooling).deck).model);
      expect(Math.abs(energy.imbalance)).to.be.below(0.02);
    });
  }
});
