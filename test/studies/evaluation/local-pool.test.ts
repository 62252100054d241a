import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { LocalPool } from '../../../studies/evaluation/local-pool.js';
import { processBirth, processExists } from '../../../studies/folder/processes.js';
import { projectPath, scratchFolder } from '../../support/cli.js';
import { BEHAVIOUR } from './unruly-runner.js';

const setupIn = (folder) => ({ module: new URL('./unruly-runner.js', import.meta.url).href, settings: { folder } });
const jobsOf = (behaviours) => behaviours.map((name, index) => ({ inputs: [BEHAVIOUR[name], index], outputs: [] }));

async function outcomesOf(behaviours, settings, setup = setupIn(scratchFolder())) {
  const pool = new LocalPool(setup, { jobs: 1, retries: 0, ...settings });
  const outcomes = [];
  await pool.run(jobsOf(behaviours), (index, outcome) => (outcomes[index] = outcome));
  await pool.close();
  return outcomes;
}

async function until(condition) {
  while (!condition()) await setTimeout(20);
}

describe('the local pool', () => {
  it('keeps one worker for each job, and none once it is closed', async () => {
    const outputs = (await outcomesOf(Array(12).fill('answer'), { jobs: 2 })).map((outcome) => outcome.outputs);
    expect(outputs.map(({ value }) => value)).to.eql([...Array(12).keys()]);
    const pids = [...new Set(outputs.map(({ pid }) => pid))];
    expect(pids).to.have.length(2);
    expect(pids.filter(processExists)).to.be.empty;
  });

  it('loses one evaluation to a death, a hang or a bug', async () => {
    const [died, hung, threw, answered] = await outcomesOf(['die', 'hang', 'throw', 'answer'], { timeout: 2 });
    expect(died.failure).to.eql({ kind: 'crash', reason: 'the worker process died (exit status 7)' });
    expect(hung.failure.kind).to.equal('timeout');
    expect(threw.failure.reason).to.include('a bug');
    expect(answered.outputs.value).to.equal(3);
  });

  it('retries a crash, but not a run that would fail again', async () => {
    const [retried, diverged] = await outcomesOf(['dieOnce', 'diverge'], { retries: 1 });
    expect(retried.outputs.value).to.equal(0);
    expect(diverged.failure).to.eql({ kind: 'solver', reason: 'It diverged.' });
  });

  it('tells why a worker cannot start', async () => {
    const [outcome] = await outcomesOf(['answer'], {}, { module: 'file:///no/such/runner.js', settings: {} });
    expect(outcome.failure.reason).to.include('Cannot find module');
  });

  it('leaves no busy worker behind when the driver is killed', async () => {
    const folder = scratchFolder();
    const program = `import { LocalPool } from '#dist/studies/evaluation/local-pool.js';
      new LocalPool(${JSON.stringify(setupIn(folder))}, { jobs: 1, retries: 0 }).run(${JSON.stringify(jobsOf(['hang']))});`;
    const driver = spawn(process.execPath, ['--input-type=module', '-e', program], { cwd: projectPath('.') });
    const marker = join(folder, '0.pid');
    await until(() => existsSync(marker) && readFileSync(marker, 'utf8') !== '');
    const worker = Number(readFileSync(marker, 'utf8'));
    const alive = () => processExists(worker) && processBirth(worker) !== 'ended';
    expect(alive()).to.be.true;
    driver.kill('SIGKILL');
    await until(() => !alive());
  });
});
