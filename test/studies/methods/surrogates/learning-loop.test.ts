import { expect } from 'chai';
import { learnOnce, learnUntilDone } from '../../../../studies/methods/surrogates/learning-loop.js';

/** The surrogate is ready with three points. Each initial design is two zeros, and each later batch three ones. */
function taskWith(budget, changes = {}) {
  const batches = [];
  const surrogate = {
    get ready() {
      return batches.flat().length >= 3;
    },
    learn: (batch) => batches.push(batch),
  };
  const remaining = () => budget - batches.flat().length;
  const evaluate = async (points) => points;
  return {
    batches,
    surrogate,
    remaining,
    evaluate,
    initialDesign: () => [0, 0],
    nextPoints: () => [1, 1, 1],
    ...changes,
  };
}

const shown = ({ batches }) => batches.map((batch) => batch.join('')).join(' ');

describe('the learning loop', () => {
  it('repeats the initial design until it can fit, and then takes one batch a step', async () => {
    const task = taskWith(100);
    expect([await learnOnce(task), shown(task)]).to.eql([true, '00 00']);
    expect([await learnOnce(task), shown(task)]).to.eql([true, '00 00 111']);
  });

  it('cuts the last batch to the budget, and lets the task see the last fit', async () => {
    const seen = [];
    const task = taskWith(9, { nextPoints: () => (seen.push(task.remaining()), [1, 1, 1]) });
    await learnUntilDone(task);
    expect([shown(task), seen]).to.eql(['00 00 111 11', [5, 2, 0]]);
  });

  it('stops when the task has no more points', async () => {
    const task = taskWith(100, { nextPoints: () => [] });
    await learnUntilDone(task);
    expect(shown(task)).to.equal('00 00');
  });

  it('gives up where the budget ends before the first fit', async () => {
    const task = taskWith(2);
    expect([await learnOnce(task), task.surrogate.ready]).to.eql([false, false]);
  });
});
