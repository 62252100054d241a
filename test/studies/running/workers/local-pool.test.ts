import { spawn } from 'node:child_process';
import { expect } from 'chai';
import { LocalPool } from '../../../../studies/running/workers/local-pool.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { isAlive, until } from '../../../support/outside-model.js';
import { executorContract, firstWorker, jobsOf, setupIn } from './executor-contract.js';

describe('the local pool', () => {
  executorContract((setup, attempts) => new LocalPool(setup, { jobs: 1, ...attempts }));

  it('keeps one worker for each job, and none once it is closed', async () => {
    const pool = new LocalPool(setupIn(scratchFolder()), { jobs: 2, retries: 0 });
    const pids = new Set();
    await pool.run(jobsOf(Array(12).fill('answer')), (_, { outputs }) => pids.add(outputs.pid));
    await pool.close();
    expect(pids.size).to.equal(2);
    expect([...pids].filter(isAlive)).to.be.empty;
  });

  it('leaves no busy worker behind when the driver is killed', async () => {
    const folder = scratchFolder();
    const program = `import { LocalPool } from '#dist/studies/running/workers/local-pool.js';
      new LocalPool(${JSON.stringify(setupIn(folder))}, { jobs: 1, retries: 0 }).run(${JSON.stringify(jobsOf(['hang']))});`;
    const driver = spawn(process.execPath, ['--input-type=module', '-e', program], { cwd: projectPath('.') });
    const worker = await firstWorker(folder);
    expect(isAlive(worker)).to.be.true;
    driver.kill('SIGKILL');
    await until(() => !isAlive(worker));
  });
});
