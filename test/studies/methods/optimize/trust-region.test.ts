import { expect } from 'chai';
import { runStudy } from '../../../../index.js';
import { BALL, BOWL, RIDGE, rim, searchPair } from './rippled-pairs.js';

const STARTS = [
  [0.05, 0.95, 0.1, 0.9],
  [1, 1, 1, 1],
  [0.1, 0.05, 0.9, 0],
];

describe('the trust region', () => {
  // Each bound on the trend's error is about the height of the ripples.
  for (const [name, pair, least, within, options] of [
    ["ends at the model's optimum, and not at its guide's", BOWL, 0, 0.003, {}],
    ["follows the model's curved limit, from inside and from outside", BALL, -2, 0.012, {}],
    ['finds the higher summit of a level ridge', RIDGE, -0.0186, 0.002, {}],
    ['meets an equality', { ...BALL, equalities: [true] }, -2, 0.012, {}],
    ["does not stop in a ripple of the model's own slopes", BOWL, 0, 0.003, { alone: true }],
    ['goes on by values alone when every run of the guide fails', BALL, -2, 0.012, { fails: (_, isGuide) => isGuide }],
    ['steps back from designs that fail', BOWL, 0, 0.003, { fails: ([x]) => x > 0.7 && x < 0.9 }],
  ]) {
    it(name, async () => {
      for (const [k, start] of STARTS.entries()) {
        const { ending, feasible, runs, trend } = await searchPair(pair, start, { seed: k + 1, ...options });
        expect([ending, feasible]).to.deep.equal(['converged', true]);
        expect(trend).to.be.closeTo(least, within);
        expect(runs).to.be.at.most(40);
      }
    });
  }

  for (const [name, size, misfit] of [
    ['the spread', 12, (widths) => Math.max(...widths) - Math.min(...widths)],
    ['the spread', 24, (widths) => Math.max(...widths) - Math.min(...widths)],
    ['the sum of squares', 12, (widths) => widths.reduce((sum, width) => sum + (width - 10) ** 2, 0)],
  ]) {
    it(`takes ${name} of ${size} outputs to nearly 0, in fewer than 20 runs`, async () => {
      const pair = rim(size, (widths) => [misfit(widths)]);
      const { ending, runs, at } = await searchPair(pair, new Array(size).fill(0.5));
      expect([ending, runs < 20]).to.deep.equal(['converged', true]);
      // It is over 8 at the start, and over 2 at the guide's optimum.
      expect(Math.max(...pair.model(at)) - Math.min(...pair.model(at))).to.be.below(0.1);
    });
  }

  it("follows Rosenbrock's valley to its end", async () => {
    const { status, best } = await runStudy({
      variables: { x: { lower: -2, upper: 2, initial: -1.2 }, y: { lower: -2, upper: 2, initial: 1 } },
      study: { type: 'optimize', method: 'trust-region', minimize: '100 * (y - x^2)^2 + (1 - x)^2' },
    });
    expect(status).to.equal('converged');
    for (const value of Object.values(best.variables)) expect(value).to.be.closeTo(1, 1e-3);
  });
});
