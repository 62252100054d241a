// These run only on the one-node cluster of .ci/slurm/cluster.sh, never on a cluster that happens to be there.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { runStudy } from '../../../../index.js';
import { SlurmExecutor } from '../../../../studies/running/slurm/slurm-executor.js';
import { slurmSchema } from '../../../../studies/plan/run-settings.js';
import { failureOf } from '../../../support/assertions.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { isAlive, linesOf, OutsideStudy, until } from '../../../support/outside-model.js';
import { needs, onPath } from '../../../support/programs.js';
import { executorContract } from '../workers/executor-contract.js';

const SLURM = ['--executor', 'slurm'];
const squeue = (...args) => `${execFileSync('squeue', ['-h', '-r', ...args])}`.split('\n').filter(Boolean);
const running = () => squeue('-t', 'RUNNING', '-o', '%i');
const planOf = (samples, slurm = {}) => ({
  study: { type: 'reliability', method: 'monte-carlo', failure: 'g <= 2', samples },
  run: { retries: 0, slurm },
});

async function expectLocalAnswer(study, samples) {
  const local = new OutsideStudy(planOf(samples));
  await runStudy(local.file, { out: local.out, jobs: 1 });
  expect(study.answer).to.eql(local.answer);
  expect(readdirSync(study.out).filter((name) => ['slurm', 'work', 'failed'].includes(name))).to.be.empty;
}

async function expectEnd(driver, expected = 0) {
  const { status, stderr } = await driver.ended;
  expect(status, stderr).to.equal(expected);
}

/** An environment whose sbatch and squeue log their calls, and run a line of shell first. `$real` is the true one. */
function watchedSlurm(before = '') {
  const folder = scratchFolder();
  for (const name of ['sbatch', 'squeue']) {
    const script = `#!/bin/sh\ncd '${folder}'; real='${onPath(name)}'; echo "$*" >> ${name}.calls\n${before}\nexec "$real" "$@"`;
    writeFileSync(join(folder, name), script, { mode: 0o755 });
  }
  const env = { ...process.env, PATH: `${folder}${delimiter}${process.env.PATH}` };
  return { folder, env, calls: (name) => linesOf(join(folder, `${name}.calls`)) };
}

describe('Slurm', function () {
  this.timeout(600_000);
  before(function () {
    const { NUMPRESS_SLURM_DIR: folder, SLURM_CONF } = process.env;
    const started = folder && SLURM_CONF === join(folder, 'slurm.conf') && existsSync(join(folder, 'slurmctld.pid'));
    needs(this, started, 'slurm-wlm', 'the test cluster is not running (see .ci/slurm/cluster.sh)');
  });

  describe('as an executor', () => {
    executorContract((runner, attempts) => {
      const work = { model: 'unruly', runner, attempts };
      const settings = slurmSchema.parse({ pack: 3 });
      return new SlurmExecutor({ directory: join(scratchFolder(), 'slurm'), work, settings, notify: () => {} });
    });
  });

  it('gives the local result for the cup, with a task cancelled midway', async () => {
    const [folder, outs] = [scratchFolder(), [scratchFolder(), scratchFolder()]];
    const deck = readFileSync(projectPath('test/decks/cup-aluminium-explicit.xml'));
    writeFileSync(join(folder, 'cup.xml'), deck);
    const plan = {
      model: { deck: 'cup.xml', mesh: 'fixed', set: { '//FRICTION/@COEFF': 'friction' } },
      variables: { friction: { distribution: 'lognormal', mean: 0.162, cov: 0.1 } },
      responses: { thinning: 'max_thinning()' },
      study: { type: 'sample', samples: 6 },
      run: { retries: 0, slurm: { pack: 6 } },
    };
    const cancelled = [];
    const onProgress = ({ done }) => {
      if (done === 0 || cancelled.length > 0) return;
      cancelled.push(...running());
      if (cancelled.length > 0) execFileSync('scancel', cancelled);
    };
    const onSlurm = await runStudy(plan, { directory: folder, out: outs[0], executor: 'slurm', onProgress });
    expect(cancelled).not.to.be.empty;
    expect(onSlurm).to.eql(await runStudy(plan, { directory: folder, out: outs[1] }));
    expect(onSlurm.failed_evaluations).to.equal(0);
    expect(linesOf(join(outs[0], 'evaluations.csv'))).to.eql(linesOf(join(outs[1], 'evaluations.csv')));
  });

  it('repeats only the run that a cancelled task was in, and bears a cancelled pending task', async () => {
    const study = new OutsideStudy(planOf(10, { pack: 5, throttle: 1 }));
    study.holdAfter(2);
    const driver = study.start(SLURM);
    await until(() => study.calls.length === 3);
    execFileSync('scancel', squeue('-o', '%i').reverse());
    await until(() => !isAlive(study.calls[2].pid));
    study.release();
    await expectEnd(driver);
    expect(study.calls).to.have.length(11);
    await expectLocalAnswer(study, 10);
  });

  it("packs short runs, and passes on the plan's settings", async () => {
    const slurm = watchedSlurm();
    const study = new OutsideStudy(planOf(60, { partition: 'debug', account: 'press', time: 10, throttle: 2 }));
    await expectEnd(study.start(SLURM, { env: slurm.env }));
    expect(slurm.calls('sbatch')[0]).to.include('--partition=debug --account=press --time=10 --array=0-3%2');
    const tasks = slurm.calls('sbatch').map((call) => Number(/--array=0-(\d+)/.exec(call)[1]) + 1);
    expect(tasks.reduce((sum, count) => sum + count)).to.be.below(40);
    await expectLocalAnswer(study, 60);
  });

  it('splits an array that is over the size limit', async () => {
    const slurm = watchedSlurm();
    const study = new OutsideStudy(planOf(9, { pack: 1 }));
    await expectEnd(study.start(SLURM, { env: slurm.env }));
    expect(slurm.calls('sbatch').map((call) => /--array=(\S+)/.exec(call)[1])).to.eql(['0-8', '0-4', '0-3']);
    await expectLocalAnswer(study, 9);
  });

  it('waits for a controller that is away, and does not submit twice what it took without an answer', async () => {
    const slurm = watchedSlurm(`if [ -f away ]; then
      [ "\${real##*/}" = sbatch ] && [ "$(wc -l < sbatch.calls)" -eq 1 ] && "$real" "$@"
      echo 'error: Socket timed out on send/recv operation' >&2; exit 1; fi`);
    writeFileSync(join(slurm.folder, 'away'), '');
    const study = new OutsideStudy(planOf(4, { pack: 4 }));
    study.holdAfter(1);
    const driver = study.start(SLURM, { env: slurm.env });
    await until(() => slurm.calls('squeue').length >= 1 && study.journal.length === 1);
    rmSync(join(slurm.folder, 'away'));
    const looks = slurm.calls('squeue').length;
    await until(() => slurm.calls('squeue').length >= looks + 2);
    study.release();
    await expectEnd(driver);
    expect(driver.stderr).to.include('the study waits');
    expect([study.calls.length, slurm.calls('sbatch').length]).to.eql([4, 1]);
    await expectLocalAnswer(study, 4);
  });

  it('submits again what never reached the controller', async () => {
    const slurm = watchedSlurm(
      `[ -f tried ] || { touch tried; echo 'Unable to contact slurm controller' >&2; exit 1; }`,
    );
    const study = new OutsideStudy(planOf(2, { pack: 2, resubmits: 0 }));
    await expectEnd(study.start(SLURM, { env: slurm.env }));
    await expectLocalAnswer(study, 2);
  });

  it('is found again by a restarted driver, which runs nothing twice', async () => {
    const study = new OutsideStudy(planOf(8, { pack: 4, throttle: 1 }));
    study.holdAfter(1);
    const first = study.start(SLURM);
    await until(() => study.journal.length === 1);
    first.kill('SIGKILL');
    await first.ended;
    study.holdAfter(5);
    await until(() => study.calls.length === 6);
    const slurm = watchedSlurm();
    const second = study.start(SLURM, { env: slurm.env });
    await until(() => slurm.calls('squeue').length >= 2 || second.over);
    study.release();
    await expectEnd(second);
    expect([study.calls.length, study.journal.length, slurm.calls('sbatch')]).to.eql([8, 8, []]);
    await expectLocalAnswer(study, 8);
  });

  it('has its tasks cancelled by Ctrl-C, and the study can go on locally', async () => {
    const study = new OutsideStudy(planOf(9, { pack: 3, throttle: 1 }));
    study.holdAfter(2);
    const driver = study.start(SLURM);
    await until(() => study.calls.length === 3);
    driver.kill('SIGINT');
    await expectEnd(driver, 130);
    await until(() => squeue().length === 0 && !isAlive(study.calls[2].pid));
    study.release();
    expect((await runStudy(study.file, { out: study.out })).reused_evaluations).to.equal(2);
    await expectLocalAnswer(study, 9);
  });

  it('gives up a run whose task is lost every time', async () => {
    const study = new OutsideStudy(
      planOf(1, { resubmits: 1 }),
      'echo $$ >> "$(dirname "$0")/calls"; scancel "$SLURM_JOB_ID"; sleep 600',
    );
    const error = await failureOf(runStudy(study.file, { out: study.out, executor: 'slurm' }));
    expect(error.message).to.include('run.slurm.resubmits is used up');
    expect(study.calls).to.have.length(2);
  });

  it('says what the cluster has against a job', async () => {
    const study = new OutsideStudy(planOf(1, { partition: 'nowhere' }));
    const error = await failureOf(runStudy(study.file, { out: study.out, executor: 'slurm' }));
    expect(error.message).to.match(/check run.slurm[^]*partition/);
  });
});
