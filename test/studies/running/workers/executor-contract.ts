// What every executor must do. `open(setup, attempts)` makes one.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { failureOf } from '../../../support/assertions.js';
import { scratchFolder } from '../../../support/cli.js';
import { isAlive, until } from '../../../support/outside-model.js';
import { BEHAVIOUR } from './unruly-runner.js';

export const setupIn = (folder) => ({
  module: new URL('./unruly-runner.js', import.meta.url).href,
  settings: { folder },
});

export const jobsOf = (behaviours) =>
  behaviours.map((name, index) => ({ inputs: [BEHAVIOUR[name], index], outputs: [] }));

/** The process that runs the first job, once one does. */
export async function firstWorker(folder) {
  const marker = join(folder, '0.pid');
  await until(() => existsSync(marker) && readFileSync(marker, 'utf8') !== '');
  return Number(readFileSync(marker, 'utf8'));
}

export function executorContract(open) {
  const opened = [];
  afterEach(() => Promise.all(opened.splice(0).map((executor) => executor.close())));

  function executorWith(attempts = {}, setup = setupIn(scratchFolder())) {
    opened.push(open(setup, { retries: 0, ...attempts }));
    return opened.at(-1);
  }

  async function outcomesOf(executor, jobs) {
    const outcomes = [];
    await executor.run(jobs, (index, outcome) => {
      expect(outcomes[index], 'a second report').to.be.undefined;
      outcomes[index] = outcome;
    });
    return outcomes;
  }

  it('reports each job once with its exact numbers, batch after batch', async () => {
    const executor = executorWith();
    for (const values of [[0.1 + 0.2, 5e-324, -1e300, 1 / 3, 1 / 3], [], [Math.PI]]) {
      const jobs = values.map((value) => ({ inputs: [BEHAVIOUR.answer, value], outputs: [] }));
      expect((await outcomesOf(executor, jobs)).map(({ outputs }) => outputs.value)).to.eql(values);
    }
  });

  it('loses one evaluation to a death or a bug, and keeps its log', async () => {
    const [died, threw, answered] = await outcomesOf(executorWith(), jobsOf(['die', 'throw', 'answer']));
    expect(died.failure).to.eql({ kind: 'crash', reason: 'the worker process died (exit status 7)' });
    expect(threw.failure.reason).to.include('a bug');
    expect(threw.remains.log).to.include('unruly-runner.js');
    expect([answered.outputs.value, answered.remains]).to.eql([2, undefined]);
  });

  it('loses one evaluation to a hang', async () => {
    const [hung, answered] = await outcomesOf(executorWith({ timeout: 3 }), jobsOf(['hang', 'answer']));
    expect([hung.failure.kind, answered.outputs.value]).to.eql(['timeout', 1]);
  });

  it('loses one evaluation to a lack of memory', async function () {
    if (process.platform !== 'linux') this.skip();
    const outcomes = await outcomesOf(executorWith({ memory: 300 }), jobsOf(['gorge', 'overask', 'answer']));
    expect(outcomes.map(({ failure }) => failure?.kind)).to.eql(['memory', 'memory', undefined]);
  });

  it('retries a crash as often as it may, but not a run that would fail again', async () => {
    const executor = executorWith({ retries: 1 });
    const [retried, diverged, died] = await outcomesOf(executor, jobsOf(['dieOnce', 'diverge', 'die']));
    expect(retried.outputs.value).to.equal(0);
    expect(diverged.failure).to.eql({ kind: 'solver', reason: 'It diverged.' });
    expect(died.remains.log.match(/^Attempt \d/gm)).to.eql(['Attempt 1', 'Attempt 2']);
  });

  it('tells why a worker cannot start', async () => {
    const executor = executorWith({}, { module: 'file:///no/such/runner.js', settings: {} });
    expect((await outcomesOf(executor, jobsOf(['answer'])))[0].failure.reason).to.include('Cannot find module');
  });

  it('rejects when an outcome cannot be taken', async () => {
    const refuse = () => expect.fail('the disk is full');
    expect((await failureOf(executorWith().run(jobsOf(['answer']), refuse))).message).to.equal('the disk is full');
  });

  it('ends what runs when it is closed, and reports nothing more', async () => {
    const folder = scratchFolder();
    const executor = executorWith({ retries: 3 }, setupIn(folder));
    const outcomes = outcomesOf(executor, jobsOf(['hang']));
    const worker = await firstWorker(folder);
    await executor.close();
    await until(() => !isAlive(worker));
    expect(await outcomes).to.be.empty;
  });
}
