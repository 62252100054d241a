import { expect } from 'chai';
import { ModelCosts } from '../../../../studies/methods/reliability/learning/model-costs.js';

const taking = (seconds) => ({
  evaluate: async ({ count }) => ({
    runs: new Map(Array.from({ length: count }, (_, row) => [row, { output: { seconds } }])),
  }),
});

async function noticesOf(seconds) {
  const notices = [];
  const costs = new ModelCosts((message) => notices.push(message));
  for (const model of ['cheap', 'accurate', 'cheap', 'accurate'] as const) {
    await costs.timing(model, taking(seconds[model]) as never).evaluate({ count: 12 } as never);
  }
  return notices;
}

describe('the costs of two models', () => {
  it('make one notice where the cheap one is not cheap', async () => {
    const notices = await noticesOf({ cheap: 2.5, accurate: 1 });
    expect(notices).to.have.length(1);
    expect(notices[0]).to.include('takes 2.5 s a run and the accurate one 1 s');
  });

  it('make none where it is', async () => {
    expect(await noticesOf({ cheap: 0.2, accurate: 1 })).to.be.empty;
  });
});
