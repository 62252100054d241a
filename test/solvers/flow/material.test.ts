import { expect } from 'chai';
import { expectWithin } from '../../support/assertions.js';
import { lastFrame, linearHardening, steel } from '../../support/models.js';
import { pull } from '../explicit/one-element.js';
import { CRITERIA, expectedPull, YIELD } from '../materials/references.js';
import { flow, pullOf, tensileTest } from './problems.js';

const stressOf = (result, stretch) => (pullOf(result) * stretch) / 2;

describe("Flow's material in a tensile test", () => {
  const strain = Math.log(1.15);
  const laws = [
    [linearHardening(200, 900), 200 + 900 * strain],
    [
      { type: 'exponential', initialYield: 200, saturatedYield: 500, relaxationStrain: 0.1 },
      500 - 300 * Math.exp(-10 * strain),
    ],
    [{ type: 'power-1', initialYield: 200, modulus: 400, exponent: 0.5 }, 200 + 400 * Math.sqrt(strain)],
    [{ type: 'power-2', strength: 500, prestrain: 0.01, exponent: 0.25 }, 500 * (0.01 + strain) ** 0.25],
    [
      {
        type: 'discrete',
        points: [
          [0, 200],
          [0.05, 280],
          [0.1, 330],
          [0.2, 400],
          [1, 900],
        ],
      },
      330 + 700 * (strain - 0.1),
    ],
  ];
  for (const [hardening, stress] of laws) {
    for (const kind of ['shell', 'membrane']) {
      it(`hardens a ${kind} by the ${hardening.type} law, at constant volume`, async () => {
        const result = await flow(tensileTest(steel({ hardening }), 1.5, { kind }));
        expectWithin(stressOf(result, 1.15), stress, 1e-5);
        expectWithin(lastFrame(result).thickness[0], 1.15 ** -0.5, 1e-5);
        expectWithin(lastFrame(result).plasticStrain[0], strain, 1e-5);
        expectWithin(lastFrame(result).membraneForces[0], stress * 1.15 ** -0.5, 1e-5);
      });
    }
  }

  for (const criterion of CRITERIA) {
    it(`gives the yield stresses and r-values of ${Object.values(criterion).join(' ')}`, async () => {
      for (const degrees of [0, 45, 90]) {
        const material = steel({ criterion, hardening: linearHardening(YIELD), minStrainRate: 1e-9 });
        const [{ axial, width, thickness }] = await pull(material, degrees, 0.002, { solver: 'flow' });
        const expected = expectedPull(criterion, degrees);
        expectWithin(axial, expected.stress, 1e-3, `stress at ${degrees}`);
        expectWithin(Math.log(width) / Math.log(thickness), expected.r, 5e-3, `r at ${degrees}`);
      }
    });
  }

  it('holds the last stress of a table beyond it, and says so', async () => {
    const viscosity = { type: 'perzyna', fluidity: 100, exponent: 1 };
    const result = await flow(
      tensileTest(
        steel({
          viscosity,
          hardening: {
            type: 'discrete',
            points: [
              [0, 200],
              [0.05, 280],
            ],
          },
        }),
        0.55,
      ),
    );
    expectWithin(stressOf(result, 1.055), 280, 2e-3);
    expect(result.warnings.join()).to.contain("past its hardening curve's last point");
  });

  const rate = 1e-3;
  const stressAt = async (changes, speed = 10 * rate) => {
    const material = steel({ hardening: linearHardening(200), minStrainRate: 1e-6, ...changes });
    return stressOf(await flow(tensileTest(material, speed)), 1 + speed / 10);
  };

  it("adds Perzyna's and Onate's overstress", async () => {
    for (const exponent of [1, 0.4]) {
      const viscosity = { fluidity: 4e-3, exponent };
      expectWithin(
        await stressAt({ viscosity: { type: 'perzyna', ...viscosity } }),
        200 * (1 + 0.25 ** exponent),
        5e-4,
      );
      expectWithin(
        await stressAt({ viscosity: { type: 'onate', fluidity: 2e-5, exponent } }),
        200 + 50 ** exponent,
        5e-4,
      );
    }
  });

  it('follows the smooth law below the least strain rate', async () => {
    for (const share of [0.1, 0.5, 0.9]) {
      expectWithin(await stressAt({ minStrainRate: rate / share }), 200 * (1.5 * share - 0.5 * share ** 3), 2e-3);
    }
  });

  it('chooses a least strain rate that suits the unit of time, and warns of one that lets the sheet creep', async () => {
    for (const duration of [1e-3, 1e3]) {
      const { model } = tensileTest(steel({ hardening: linearHardening(200, 900) }), 0.05 / duration);
      model.stages[0].end = duration;
      expectWithin(stressOf(await flow(model), 1.005), 200 + 900 * Math.log(1.005), 1e-4);
    }
    expect((await flow(tensileTest(steel({ minStrainRate: 0.1 }), 1))).warnings.join()).to.contain('MIN_STRAIN_RATE');
  });
});
