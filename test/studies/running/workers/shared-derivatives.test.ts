import { expect } from 'chai';
import { SharedDerivatives } from '../../../../studies/running/workers/shared-derivatives.js';
import { runStudy } from '../../../../studies/run-study.js';
import { smallTooling } from '../models/small-tooling.js';

const jobWith = (derivatives) => ({
  inputs: [0],
  outputs: [],
  nearby: Array.from({ length: derivatives }, (_, k) => ({ inputs: [k], outputs: [] })),
});

function answer({ nearby, follows = [] }) {
  const followed = nearby.slice(...follows).map(({ inputs }) => inputs[0]);
  return {
    outputs: {},
    warnings: ['base', ...followed.map((k) => `variable ${k}`)],
    nearby_outputs: followed.map((k) => ({ k })),
    seconds: 1,
  };
}

/** The pool answers the last job first. */
async function run(jobs, workers, outcomeOf = answer) {
  const [asked, outcomes] = [[], []];
  const pool = {
    async run(tasks, onOutcome) {
      asked.push(...tasks);
      for (const [index, task] of [...tasks.entries()].reverse()) onOutcome(index, outcomeOf(task));
    },
  };
  await new SharedDerivatives(pool, workers).run(jobs, (index, outcome) => (outcomes[index] = outcome));
  return { runs: asked.length, outcomes };
}

describe('derivatives that workers share', () => {
  it('take only idle workers, and only as many as shorten the wait', async () => {
    for (const [count, derivatives, workers, runs] of [
      [1, 4, 1, 1],
      [1, 4, 3, 2],
      [1, 5, 64, 5],
      [2, 4, 3, 2],
      [2, 4, 4, 4],
      [1, 0, 4, 1],
      [0, 4, 4, 0],
    ]) {
      const jobs = Array.from({ length: count }, () => jobWith(derivatives));
      expect(await run(jobs, workers)).to.deep.equal({ runs, outcomes: jobs.map(answer) });
    }
  });

  it('fail as the whole run would', async () => {
    const failing = (kinds) => (job) => {
      const kind = kinds[job.follows[0]];
      return kind ? { failure: { kind, reason: kind }, seconds: 1 } : answer(job);
    };
    const kindOf = async (kinds) => (await run([jobWith(2)], 2, failing(kinds))).outcomes[0].failure.kind;
    expect(await kindOf([undefined, 'timeout'])).to.equal('timeout');
    expect(await kindOf(['solver', 'input'])).to.equal('input');
  });

  it("give Flow's gradients to the bit", async () => {
    const plan = {
      model: {
        solver: 'flow',
        mesh: 'fixed',
        tooling: smallTooling({
          die: { clearance: 2, radius: 'radius' },
          process: { depth: 6, holder_force: 'force', friction: 'friction' },
        }),
      },
      variables: {
        radius: { lower: 4, upper: 12 },
        force: { lower: 1e4, upper: 4e4 },
        unseen: { lower: 0, upper: 1 },
        friction: { distribution: 'normal', mean: 0.1, std: 0.01 },
      },
      responses: { thinning: 'max_thinning() + unseen' },
      study: { type: 'evaluate', gradients: 'semi' },
    };
    const shared = await runStudy(plan, { jobs: 4 });
    expect(shared.gradients.thinning.friction).to.be.above(0);
    expect(shared).to.deep.equal(await runStudy(plan, { jobs: 1 }));
  });
});
