import { expect } from 'chai';
import { CHANNEL, COMPARED, figuresOf, modelOf } from '../../bench/support/both-solvers.js';
import { elasticitiesOn } from '../../bench/support/derivatives.js';
import { randomDies } from '../../bench/support/random-dies.js';
import { derivativeOf, solve } from '../../index.js';
import { expectWithin } from '../support/assertions.js';

async function bothOn(tooling, size) {
  const run = async (solver) => figuresOf(await solve(modelOf(tooling, solver, size), { threads: 1 }), tooling);
  return { explicit: await run('explicit'), flow: await run('flow') };
}

describe('Flow beside Explicit', function () {
  this.timeout(600000);

  for (const [name, size] of Object.entries({ aluminium: 2, oblong: 1.7, steel: 2.2, earing: 1.7 })) {
    it(`gives the ${name} cup the same thinning, draw-in and force`, async () => {
      const { explicit, flow } = await bothOn(COMPARED[name], size);
      expect(flow.thinning).to.be.closeTo(explicit.thinning, Math.max(0.06 * explicit.thinning, 0.005));
      expectWithin(flow.drawIn, explicit.drawIn, 0.03);
      expectWithin(flow.force, explicit.force, 0.05);
      if (name !== 'earing') return;
      for (const side of ['drawIn', 'at90']) {
        expect(explicit.at45 - explicit[side], 'the height of an ear').to.be.above(1.5);
        expectWithin(flow.at45 - flow[side], explicit.at45 - explicit[side], 0.05);
      }
    });
  }
});

describe("Flow's derivatives", function () {
  this.timeout(600000);

  it('agree with differences and with secants over 5 %, by the sheet, the process and the radii', async () => {
    // A response that hardly feels a parameter has no relative error to speak of.
    const felt = (await elasticitiesOn(2.2)).filter(({ secant }) => Math.abs(secant) > 0.1);
    expect(new Set(felt.map(({ parameter }) => parameter)).size).to.equal(8);
    for (const { parameter, response, semi, fdm, secant } of felt) {
      expectWithin(semi, fdm, 0.02, `${response} by ${parameter}`);
      expectWithin(semi, secant, 0.15, `${response} by ${parameter}`);
    }
  });

  it('follow the trend where the flange buckles under the holder', async () => {
    const { steel } = COMPARED;
    const modelAt = (share) =>
      modelOf({ ...steel, process: { ...steel.process, holder_force: 19600 * (1 + share) } }, 'flow', 2.8);
    const drawIn = (result) => figuresOf(result, steel).drawIn;
    const perturbations = [{ name: 'force', step: 1e-4, model: modelAt(1e-4) }];
    const result = await solve(modelAt(0), { threads: 1, perturbations });
    const [below, above] = [await solve(modelAt(-0.1), { threads: 1 }), await solve(modelAt(0.1), { threads: 1 })];
    expectWithin(derivativeOf(drawIn, result, result.sensitivities[0]), (drawIn(above) - drawIn(below)) / 0.2, 0.15);
  });
});

describe('Flow, unattended', function () {
  this.timeout(600000);

  it('forms 40 random dies of all shapes, with the holder in balance', async () => {
    for (const tooling of randomDies(40, 2)) {
      const { stageEnds, warnings } = await solve(modelOf(tooling, 'flow'), { threads: 1 });
      const { holder_force: force } = tooling.process;
      if (!force || warnings.some((warning) => warning.includes('rests on'))) continue;
      expectWithin(4 * Math.abs(stageEnds[0].tools[2].force[2]), force, 0.01, JSON.stringify(tooling));
    }
  });

  it('draws a U-channel under little tension in under 500 factorizations', async () => {
    expect((await solve(modelOf(CHANNEL, 'flow', 2.5), { threads: 1 })).factorizations).to.be.below(500);
  });
});
