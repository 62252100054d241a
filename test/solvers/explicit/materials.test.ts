import { expect } from 'chai';
import { gaussPoints } from '../../../solvers/materials/section.js';
import { expectWithin } from '../../support/assertions.js';
import { elastic, linearHardening, steel } from '../../support/models.js';
import { pull, rValue, strain } from './one-element.js';

const YIELD = 200;
const perfect = (criterion, changes) => steel({ criterion, hardening: linearHardening(YIELD), ...changes });

// The manuals' yield functions, with the errata applied.
const EQUIVALENT_STRESS = {
  'huber-mises': (_, [sx, sy, sxy]) => Math.sqrt(sx ** 2 + sy ** 2 - sx * sy + 3 * sxy ** 2),
  hill48: ({ r0, r45, r90 }, [sx, sy, sxy]) =>
    Math.sqrt(
      sx ** 2 +
        ((r0 * (1 + r90)) / (r90 * (1 + r0))) * sy ** 2 -
        ((2 * r0) / (1 + r0)) * sx * sy +
        (((1 + 2 * r45) * (r0 + r90)) / (r90 * (1 + r0))) * sxy ** 2,
    ),
  'barlat-lian': ({ a, b, h, m }, [sx, sy, sxy]) => {
    const [k1, k2] = [(sx + h * sy) / 2, Math.hypot((sx - h * sy) / 2, b * sxy)];
    return ((a * Math.abs(k1 + k2) ** m + a * Math.abs(k1 - k2) ** m + (2 - a) * (2 * k2) ** m) / 2) ** (1 / m);
  },
  burzynski: ({ k1, k2 }, [sx, sy, sxy]) => {
    const r = 2 - 1 / (k1 * k2 ** 2) - 2 / k2 + 2 / (k1 * k2);
    const [p, q2] = [(sx + sy) / 3, sx ** 2 + sy ** 2 - r * sx * sy + (2 + r) * sxy ** 2];
    return (3 * (k1 - 1) * p + Math.sqrt(9 * (k1 - 1) ** 2 * p ** 2 + 4 * k1 * q2)) / (2 * k1);
  },
};
const equivalentStress = (criterion, stress) => EQUIVALENT_STRESS[criterion.type](criterion, stress);

/** The yield stress and r-value in a pull, from the yield function and its differences. */
function expectedPull(criterion, degrees) {
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const along = [c * c, s * s, c * s];
  const flowAgainst = (direction) => {
    const at = (h) =>
      equivalentStress(
        criterion,
        along.map((value, k) => value + h * direction[k]),
      );
    return (at(1e-6) - at(-1e-6)) / 2e-6;
  };
  return {
    stress: YIELD / equivalentStress(criterion, along),
    r: -flowAgainst([s * s, c * c, -c * s]) / flowAgainst([1, 1, 0]),
  };
}

const CRITERIA = [
  { type: 'huber-mises' },
  { type: 'hill48', r0: 1.79, r45: 1.51, r90: 2.27 },
  { type: 'barlat-lian', a: 1.17, b: 0.95, h: 1.05, m: 8 },
  { type: 'barlat-lian', a: 0.7, b: 1.1, h: 0.9, m: 3.5 },
  { type: 'burzynski', k1: 1.2, k2: 1.1 },
];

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

  const LAWS = [
    [linearHardening(200, 900), (e) => 200 + 900 * e],
    [
      { type: 'exponential', initialYield: 150, saturatedYield: 400, relaxationStrain: 0.08 },
      (e) => 400 - 250 * Math.exp(-e / 0.08),
    ],
    [{ type: 'power-1', initialYield: 120, modulus: 450, exponent: 0.3 }, (e) => 120 + 450 * e ** 0.3],
    [{ type: 'power-2', strength: 589, prestrain: 1e-4, exponent: 0.216 }, (e) => 589 * (1e-4 + e) ** 0.216],
    [
      {
        type: 'discrete',
        points: [
          [0, 200],
          [0.05, 200],
          [0.15, 350],
        ],
      },
      (e) => 200 + 1500 * Math.min(Math.max(e - 0.05, 0), 0.1),
    ],
  ];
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
