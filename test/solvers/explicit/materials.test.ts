import { expect } from 'chai';
import { gaussPoints } from '../../../solvers/materials/section.js';
import { expectWithin } from '../../support/assertions.js';
import { elastic, linearHardening, steel } from '../../support/models.js';
import { CRITERIA, equivalentStress, expectedPull, LAWS, YIELD } from '../materials/references.js';
import { pull, rValue, strain } from './one-element.js';

const perfect = (criterion, changes) => steel({ criterion, hardening: linearHardening(YIELD), ...changes });

for (const precision of ['single', 'double']) {
  describe(`Explicit yield criteria in ${precision} precision`, () => {
    for (const criterion of CRITERIA) {
      const name = Object.values(criterion).join(' ');

      it(`gives the yield stresses and r-values of ${name}`, async () => {
        for (const degrees of [0, 45, 90]) {
          const material = perfect(criterion);
          const [before, after] = await pull(material, degrees, 0.04, { frames: 2, precision });
          const expected = expectedPull(criterion, degrees);
          expectWithin(after.axial, expected.stress, 1e-3, `stress at ${degrees}`);
          expectWithin(rValue(material, before, after), expected.r, 5e-3, `r at ${degrees}`);
        }
      });

      it(`stays on the surface of ${name} for small and huge increments`, async () => {
        const material = steel({ criterion, density: 1e6 });
        for (const gradient of [
          [0.3, 0, 0],
          [0.2, 0.2, 0],
          [-0.2, 0.05, 0.3],
          [0, 0, 0.4],
          [-0.2, -0.1, 0],
        ]) {
          for (const steps of [1, 7, 150]) {
            for (const { stress, plasticStrain } of await strain(material, gradient, steps, { precision })) {
              if (plasticStrain > 0)
                expectWithin(equivalentStress(criterion, stress), 500 * (0.01 + plasticStrain) ** 0.25, 2e-3);
            }
          }
        }
      });
    }
  });
}

describe('Explicit materials', () => {
  it('gives back the r-values of Hill48, in any direction when it is transversal', async () => {
    const cases = [
      [
        { type: 'hill48', r0: 0.71, r45: 0.58, r90: 0.9 },
        { 0: 0.71, 45: 0.58, 90: 0.9 },
      ],
      [
        { type: 'hill48', r0: 1.8, r45: 1.8, r90: 1.8 },
        { 0: 1.8, 30: 1.8, 45: 1.8 },
      ],
    ];
    for (const [criterion, values] of cases) {
      for (const [degrees, r] of Object.entries(values)) {
        const material = steel({ criterion });
        expectWithin(rValue(material, ...(await pull(material, Number(degrees), 0.04, { frames: 2 }))), r, 5e-3);
      }
    }
  });

  it('yields Burzynski at k1 in compression and at k1 k2 in equibiaxial compression', async () => {
    const criterion = { type: 'burzynski', k1: 1.2, k2: 1.1 };
    expectWithin((await pull(perfect(criterion), 0, -0.03))[0].axial, -1.2 * YIELD, 1e-3);
    const squeezed = await strain(perfect(criterion, { density: 1e6 }), [-0.02, -0.02, 0], 100);
    expectWithin(squeezed.at(-1).stress[0], -1.2 * 1.1 * YIELD, 1e-3);
  });

  it('reduces Barlat-Lian and Burzynski to von Mises', async () => {
    const stressOf = async (criterion) =>
      (await strain(steel({ criterion, density: 1e6 }), [0.1, -0.03, 0.1], 200)).at(-1).stress;
    const mises = await stressOf({ type: 'huber-mises' });
    for (const criterion of [
      { type: 'barlat-lian', a: 1, b: 1, h: 1, m: 2 },
      { type: 'burzynski', k1: 1, k2: 1 },
    ]) {
      (await stressOf(criterion)).forEach((stress, k) => expectWithin(stress, mises[k], 1e-4));
    }
  });

  for (const [hardening, law] of LAWS) {
    it(`follows the ${hardening.type} hardening law`, async () => {
      for (const { axial, length, plasticStrain } of await pull(steel({ hardening }), 0, 0.3, {
        frames: 10,
        duration: 4,
      })) {
        expectWithin(plasticStrain, Math.log(length) - axial / 200000, 1e-3);
        expectWithin(axial, law(plasticStrain), 5e-4);
      }
    });
  }

  it("thins by Poisson's ratio in an elastic pull", async () => {
    const [{ axial, width, thickness }] = await pull(elastic(), 0, 1e-3, { precision: 'double' });
    expectWithin(axial, 200000 * Math.log(1.001), 1e-3);
    expectWithin(Math.log(width), -0.3e-3, 3e-3);
    expectWithin(Math.log(thickness), -0.3e-3, 3e-3);
  });

  it('turns elastic at DEATHT', async () => {
    const [before, after] = await pull(perfect({ type: 'huber-mises' }, { deathTime: 1 }), 0, 0.01, { frames: 2 });
    expectWithin(before.axial, YIELD, 0.02);
    expectWithin(after.axial - before.axial, 200000 * Math.log(after.length / before.length), 0.01);
  });

  it('integrates through the thickness exactly to the degree of the Gauss rule', () => {
    for (const count of [1, 2, 3, 7, 20]) {
      const degree = 2 * count - 2;
      const integral = gaussPoints(count).reduce((sum, { depth, weight }) => sum + weight * depth ** degree, 0);
      expectWithin(integral, 0.5 ** degree / (degree + 1), 1e-10);
    }
    expect(gaussPoints(1)[0].depth).to.be.closeTo(0, 1e-15);
  });
});
