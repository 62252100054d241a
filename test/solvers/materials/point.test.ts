import { expect } from 'chai';
import fc from 'fast-check';
import { CRITERIA as LISTED } from '../../../src/model/criteria.js';
import { expectWithin } from '../../support/assertions.js';
import { linearHardening, steel } from '../../support/models.js';
import { DRIVERS } from './point.js';
import { CRITERIA, equivalentStress, LAWS, YIELD } from './references.js';

const AXES = [0, 1, 2];
/** Explicit's return and chords are approximate by design. Flow's are exact to the differences taken here. */
const TOLERANCES = { explicit: { normal: 2e-3, law: 5e-5 }, flow: { normal: 1e-7, law: 3e-7 } };

const component = fc.integer({ min: -20, max: 20 });
const DIRECTIONS = [
  ...[
    [1, 0, 0],
    [0, -1, 0],
    [1, 1, 0],
    [-1, -1, 0],
    [1, -1, 0],
    [0, 0, 1],
    [2, 1, 0],
  ],
  ...fc.sample(fc.tuple(component, component, component), { seed: 1, numRuns: 25 }),
].filter((direction) => direction.some(Boolean));

/** The plastic strain of unit size that flows from a stress in this direction. */
function normalAt(criterion, direction) {
  const stress = direction.map((value) => (YIELD * value) / equivalentStress(criterion, direction));
  const moved = (axis, by) => equivalentStress(criterion, stress.with(axis, stress[axis] + by));
  return AXES.map((axis) => (moved(axis, 1e-3) - moved(axis, -1e-3)) / 2e-3);
}

const repeated = (normal, strain, count) => Array(count).fill(normal.map((value) => (value * strain) / count));

describe('a material on one point', () => {
  it('is tested for every yield criterion', () =>
    expect(CRITERIA.map(({ type }) => type)).to.include.members(Object.keys(LISTED).map((name) => name.toLowerCase())));

  it('has criteria whose constants have names of their own, as the deck needs', () => {
    const names = Object.values(LISTED).flatMap(({ constants }) => Object.keys(constants));
    expect(names).to.eql([...new Set(names)]);
  });

  it('refuses a yield surface with corners in Flow', () =>
    expect(() => DRIVERS.flow(steel({ criterion: { ...CRITERIA[2], m: 1.5 } }), [])).to.throw('M is 1.5, below 2'));

  for (const [solver, drive] of Object.entries(DRIVERS)) {
    for (const criterion of CRITERIA) {
      it(`finds the stress whose normal the strain follows, in ${solver}, for ${Object.values(criterion).join(' ')}`, () => {
        for (const direction of DIRECTIONS) {
          const normal = normalAt(criterion, direction);
          // A cutting plane takes its normal at the trial stress, an error of first order, so the last increments are small.
          const increments =
            solver === 'flow'
              ? repeated(normal, 0.5, 1)
              : [...repeated(normal, 0.484, 4000), ...repeated(normal, 0.016, 16000)];
          const last = drive(steel({ criterion, hardening: linearHardening(YIELD) }), increments).at(-1);
          expectWithin(equivalentStress(criterion, last.stress), YIELD, 1e-5);
          const found = normalAt(criterion, last.stress);
          for (const k of AXES) expect(found[k], `${direction}`).to.be.closeTo(normal[k], TOLERANCES[solver].normal);
          expectWithin(last.strain, 0.5, solver === 'flow' ? 1e-7 : 0.01);
        }
      });
    }

    for (const [hardening, law] of LAWS) {
      it(`follows the ${hardening.type} law in ${solver}`, () => {
        const states = drive(steel({ hardening }), repeated([1, -0.5, 0], 1.5, 30000)).slice(100);
        const misses = states.map(({ stress, strain }) =>
          Math.abs(equivalentStress(CRITERIA[0], stress) / law(strain) - 1),
        );
        expect(Math.max(...misses)).to.be.below(TOLERANCES[solver].law);
      });
    }
  }

  it('unloads elastically in Explicit, and yields back at the stress that it hardened to', () => {
    const material = steel({ hardening: linearHardening(YIELD, 1000) });
    const states = DRIVERS.explicit(material, [...repeated([0, 0, 1], 0.1, 1000), ...repeated([0, 0, -1], 0.01, 1000)]);
    const [peak, next] = states.slice(999);
    expectWithin(next.stress[2] - peak.stress[2], (-1e-5 * 200000) / 2.6, 1e-9);
    expectWithin(states.find(({ strain }) => strain > peak.strain + 1e-9).stress[2], -peak.stress[2], 1e-4);
  });
});
