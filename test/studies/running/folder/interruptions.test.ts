import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { repeatRun, runStudy, studyStatus } from '../../../../index.js';
import { LineReader, LineWriter } from '../../../../studies/running/folder/json-lines.js';
import { failureOf } from '../../../support/assertions.js';
import { projectPath, scratchFolder } from '../../../support/cli.js';
import { isAlive, linesOf, OutsideStudy, until } from '../../../support/outside-model.js';

const sample = (samples) => ({ study: { type: 'sample', method: 'random', samples } });
const run = ({ file, out }) => runStudy(file, { out, jobs: 1 });

describe('an interrupted study', () => {
  const undisturbed = new OutsideStudy(sample(12));
  before(() => run(undisturbed));

  it('shows its status, stops at Ctrl-C with all its programs, and goes on', async () => {
    const study = new OutsideStudy(sample(12));
    study.holdAfter(3);
    const driver = study.start(['--jobs', '1']);
    await until(() => study.calls.length === 4 && studyStatus(study.out).done === 3);
    expect(studyStatus(study.out).state).to.equal('running');
    driver.kill('SIGINT');
    expect((await driver.ended).status).to.equal(130);
    expect(studyStatus(study.out)).to.include({ state: 'interrupted', done: 3 });
    await until(() => !isAlive(study.calls[3].pid));
    study.release();
    expect((await run(study)).reused_evaluations).to.equal(3);
    expect(study.answer).to.eql(undisturbed.answer);
  });

  it('goes on after a write that ran out of room in the middle of a line', async () => {
    const study = new OutsideStudy(sample(12));
    const command = [process.execPath, projectPath('bin/numpress.js'), 'study', 'run', study.file, '--jobs', '1'];
    const { status, stderr } = spawnSync('bash', ['-c', 'ulimit -f 2; exec "$@"', 'bash', ...command]);
    expect([status, `${stderr}`.includes('make room')], `${stderr}`).to.eql([1, true]);
    const whole = study.journal.filter((line) => /"seconds":[\d.]+}$/.test(line)).length;
    expect(whole).to.be.within(1, 11);
    expect((await run(study)).reused_evaluations).to.equal(whole);
    expect(study.answer).to.eql(undisturbed.answer);
  });

  it('keeps its earlier result when the disk is too full for the new one', async function () {
    if (!existsSync('/dev/full')) this.skip();
    const { answer } = undisturbed;
    symlinkSync('/dev/full', join(undisturbed.out, 'result.json.partial'));
    expect((await failureOf(run(undisturbed))).message).to.include('the disk is full');
    expect(undisturbed.answer).to.eql(answer);
    expect((await run(undisturbed)).reused_evaluations).to.equal(12);
  });
});

describe('a sick evaluation', () => {
  // The second call hangs, with a child that leaves its process group.
  const SCRIPT = `here=$(dirname "$0"); echo $$ >> "$here/calls"
    if [ -f "$here/sick" ] && [ "$(wc -l < "$here/calls")" -gt 1 ]; then
      echo "not converging"; bash -c 'set -m; sleep 600 & echo $! >> "$0/calls"; wait' "$here"
    fi
    echo '{"g": 1, "cost": 2}' > outputs.json`;

  function sickStudy(settings) {
    const study = new OutsideStudy({ ...sample(2), run: settings }, SCRIPT);
    writeFileSync(join(study.folder, 'sick'), '');
    return study;
  }
  const allEnd = (study) => until(() => !study.calls.some(({ pid }) => isAlive(pid)));

  it('is kept with its input, its log and a command that repeats it, until it passes', async () => {
    const study = sickStudy({ timeout: 5, retries: 0 });
    expect((await run(study)).failed_evaluations).to.equal(1);
    await allEnd(study);
    const failed = join(study.out, 'failed');
    const kept = join(
      failed,
      readdirSync(failed).find((name) => name.startsWith('2-')),
    );
    const read = (name) => readFileSync(join(kept, name), 'utf8');
    expect(JSON.parse(read('run/inputs.json'))).to.eql(JSON.parse(study.journal[1]).variables);
    expect([read('run/stdout.txt'), read('log.txt').includes('run.timeout')]).to.eql(['not converging\n', true]);

    rmSync(join(study.folder, 'sick'));
    const command = linesOf(join(kept, 'log.txt'))
      .at(-1)
      .replace(/^numpress/, '"$0" "$1"');
    const repeated = spawnSync('sh', ['-c', command, process.execPath, projectPath('bin/numpress.js')]);
    expect([repeated.status, repeated.stdout.includes("output('cost') = 2")]).to.eql([0, true]);
    expect(await run(study)).to.include({ failed_evaluations: 0, reused_evaluations: 1 });
    expect(existsSync(failed)).to.be.false;
    expect((await failureOf(repeatRun(kept))).message).to.include('there is no evaluation.json');
  });

  it('is not what a run becomes while its driver sleeps', async () => {
    const study = new OutsideStudy({ ...sample(1), run: { timeout: 4, retries: 0 } });
    study.holdAfter(0);
    const driver = study.start();
    await until(() => study.calls.length === 1);
    driver.kill('SIGSTOP');
    await setTimeout(4100);
    driver.kill('SIGCONT');
    study.release();
    expect((await driver.ended).status, driver.stderr).to.equal(0);
  });

  it('does not outlive a driver that is killed', async () => {
    const study = sickStudy({});
    const driver = study.start(['--jobs', '1']);
    await until(() => study.calls.length === 3);
    expect(isAlive(study.calls[2].pid)).to.be.true;
    driver.kill('SIGKILL');
    await allEnd(study);
  });
});

describe('a file of JSON lines', () => {
  it('is read as it grows, whatever the length of its lines', () => {
    const path = join(scratchFolder(), 'lines');
    const [reader, writer] = [new LineReader(path), new LineWriter(path)];
    const lines = [700_000, 700_000, 3_000_000, 1].map((length) => ({ text: 'ż'.repeat(length) }));
    lines.forEach((line) => writer.append(line));
    writer.close();
    writeFileSync(path, '{"half":', { flag: 'a' });
    expect([...reader.fresh()]).to.eql(lines);
    writeFileSync(path, '1}\n', { flag: 'a' });
    expect([...reader.fresh()]).to.eql([{ half: 1 }]);
  });
});
