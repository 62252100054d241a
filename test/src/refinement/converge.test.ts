import { expect } from 'chai';
import { converge } from '../../../src/refinement/converge.js';

/** Runs of a made-up model, whose reading depends on the size of the formed elements and on the added mass. */
async function converged(readingAt, { necks = false, inertia = false, failsBelow = 0, ...refining } = {}) {
  const asked = [];
  const runAt = (size, addedMass = 0) => ({
    readings: [{ scale: 1, ripple: 0.01, ...readingAt(size, addedMass) }],
    cost: 1 / size ** 3,
    survey: {
      ...{ elements: 4 / size ** 2, grading: '0336', slenderness: 100, necks },
      inertia: inertia ? { steps: 1000, addedMass, kineticShare: 0.002, byGrade: [0.25, 0.5, 0.25] } : undefined,
    },
  });
  const run = async (refinements) =>
    refinements.map(({ halvings, addedMass }) => {
      if (halvings[1] > 0 || refinements.length === 1) asked.push(halvings.join(''));
      return 2 ** -halvings[1] < failsBelow ? 'it tore' : runAt(2 ** -halvings[1], addedMass);
    });
  const found = await converge(runAt(1), { run, budget: 1e9, tolerance: 0.05, ...refining });
  return { found, asked, limit: found.limits?.[0] };
}

describe('converging a mesh', () => {
  it('finds the limit of a second-order error, and refines further only for a tighter tolerance', async () => {
    const reading = (size) => ({ value: 1 + 0.1 * size ** 2 });
    const [loose, tight] = [await converged(reading), await converged(reading, { tolerance: 0.02 })];
    expect([loose.asked, tight.asked]).to.eql([['012'], ['012', '123']]);
    for (const { limit } of [loose, tight]) expect(limit.converged).to.be.closeTo(1, 1e-12);
    expect(tight.limit.error).to.be.below(0.02);
  });

  it('takes the inertia of the added mass out of an extreme, and counts it as the error of any other reading', async () => {
    const value = (mass) => 1 + 0.004 * mass;
    const peak = await converged((_, mass) => ({ value: value(mass), extreme: { averaged: value(mass), sign: 1 } }), {
      inertia: true,
    });
    expect(peak.limit.converged).to.be.closeTo(1, 1e-12);
    const { limit } = await converged((_, mass) => ({ value: value(mass) }), { inertia: true });
    expect(limit.converged - 1).to.be.within(0.01, limit.error);
  });

  it('covers the limit of an extreme whose elements alternate', async () => {
    const { limit } = await converged((size) => ({
      value: 1 + 0.06 * size,
      extreme: { averaged: 1 - 0.1 * size ** 2, sign: 1 },
    }));
    expect(Math.abs(limit.converged - 1)).to.be.below(limit.error);
    expect(limit.error).to.be.below(0.06);
  });

  it('says so where a reading grows with every mesh, and at once where the sheet necks', async () => {
    const reading = (size) => ({ value: 1 - Math.log2(size), extreme: { averaged: 1 - Math.log2(size), sign: 1 } });
    const [growing, necking] = [await converged(reading), await converged(reading, { necks: true })];
    expect(growing.limit).to.include({ converges: false, converged: 3 });
    expect(growing.limit.error).to.be.at.least(1);
    expect(necking.limit).to.include({ converges: false, converged: 2 });
    expect(necking.asked).to.eql(['012']);
  });

  it('takes the finest mesh that the budget pays for, or none', async () => {
    const reading = () => ({ value: 1 });
    const meshes = [];
    for (const budget of [30, 12, 3]) meshes.push(...(await converged(reading, { budget })).asked);
    expect(meshes).to.eql(['012', '011', '001']);
    expect((await converged(reading, { budget: 1 })).found).to.match(/would cost more/);
  });

  it('keeps the last estimate when a finer run fails', async () => {
    const reading = (size) => ({ value: 1 + size ** 2 });
    expect((await converged(reading, { failsBelow: 0.5 })).limit.error).to.be.above(0.2);
    expect((await converged(reading, { failsBelow: 1 })).found).to.equal('a run on a finer mesh failed: it tore');
  });
});
