import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { InputError, RunError, runStudy, studyStatus } from '../../../../index.js';
import { lockFolder } from '../../../../studies/running/folder/lock.js';
import { EvaluationTable } from '../../../../studies/running/folder/table.js';
import { readPlan } from '../../../../studies/read-plan.js';
import { scratchFolder } from '../../../support/cli.js';
import { rejection, STANDARD_NORMAL } from '../../support.js';

const planWith = (study = {}, run = {}) => ({
  variables: { x: STANDARD_NORMAL },
  responses: { y: 'log(x + 1)' },
  study: { type: 'sample', method: 'random', samples: 50, ...study },
  run,
});
const read = (...path) => readFileSync(join(...path), 'utf8');

describe("a study's folder", () => {
  it('holds the result, the plan and a row for each evaluation, but no journal of formulas', async () => {
    const out = scratchFolder();
    const result = await runStudy(planWith(), { out });
    expect(readdirSync(out)).to.include.members(['evaluations.csv', 'result.json']).and.not.include('journal.jsonl');
    expect(JSON.parse(read(out, 'study.json'))).to.deep.include({ format: 1, plan: planWith() });
    const [header, ...rows] = read(out, 'evaluations.csv')
      .trimEnd()
      .split('\n')
      .map((row) => row.split(','));
    expect(header).to.eql(['evaluation', 'x', 'y', 'failed_because']);
    expect(rows).to.have.length(50);
    for (const [, x, y, reason] of rows) {
      expect([y, reason]).to.eql(x > -1 ? [`${Math.log(Number(x) + 1)}`, ''] : ['', 'y is not a number (NaN)']);
    }
    expect(studyStatus(out)).to.deep.include({ state: 'finished', done: 50, failed: result.failed_evaluations });
    expect(studyStatus(out).result.statistics).to.eql(result.statistics);
  });

  it('says so when its table stops early, unless the plan asked for that', async () => {
    const out = scratchFolder();
    expect((await runStudy(planWith({ samples: 100_001 }), { out })).warnings.join()).to.include('first 100,000');
    expect((await runStudy(planWith({}, { table_rows: 3 }), { out })).warnings.join()).not.to.include('lists only');
    expect(read(out, 'evaluations.csv').trimEnd().split('\n')).to.have.length(4);
  });

  it('keeps text from becoming a spreadsheet formula', async () => {
    const file = join(scratchFolder(), 'table.csv');
    const table = new EvaluationTable(file, await readPlan(planWith()));
    const values = new Map(Object.entries({ x: Float64Array.of(-2), y: Float64Array.of(NaN) }));
    table.add({ count: 1, values, failures: new Map([[0, '=SUM(1,\n2)']]) });
    table.commit();
    expect(read(file).split('\n')[1]).to.equal(`1,-2,,"'=SUM(1, 2)"`);
  });

  it('keeps the answer to an earlier plan, but no copy for a repeat', async () => {
    const out = scratchFolder();
    for (const seed of [1, 1, 2, 3]) await runStudy(planWith({ seed }), { out });
    const seedsIn = (number) =>
      ['result.json', 'study.json'].map((name) => read(out, 'previous', number, name).match(/"seed": (\d)/)[1]);
    expect(readdirSync(join(out, 'previous')).map(seedsIn)).to.eql([
      ['1', '1'],
      ['2', '2'],
    ]);
  });

  it('keeps the answer that the same plan had, where it now finds another', async () => {
    const out = scratchFolder();
    await runStudy(planWith(), { out });
    const earlier = read(out, 'result.json').replace(/"mean": [^,]+/, '"mean": 7');
    writeFileSync(join(out, 'result.json'), earlier);
    await runStudy(planWith(), { out });
    expect(read(out, 'previous/1/result.json')).to.equal(earlier).and.not.equal(read(out, 'result.json'));
  });

  it('refuses to replace files that are not its own, or to read a later format', async () => {
    for (const [name, content, cause] of [
      ['result.json', 'mine', 'no readable study.json'],
      ['study.json', '{"format": 99}', 'later format'],
    ]) {
      const out = scratchFolder();
      writeFileSync(join(out, name), content);
      const error = await rejection(runStudy(planWith(), { out }));
      expect(error).to.be.instanceOf(InputError).with.property('message').that.includes(cause);
      expect([readdirSync(out), read(out, name)]).to.eql([[name], content]);
    }
  });

  it('shows a study as running, and as failed with the reason', async () => {
    const out = scratchFolder();
    const states = new Set();
    const plan = { ...planWith(), responses: { y: 'x / 0' } };
    await rejection(runStudy(plan, { out, onProgress: () => states.add(studyStatus(out).state) }));
    expect([...states, studyStatus(out).state]).to.eql(['running', 'failed']);
    expect(studyStatus(out).error).to.include('y is infinite');
  });
});

describe('the lock', () => {
  function folderClaimedBy(lock, secondsAgo = 0) {
    const folder = scratchFolder();
    const file = join(folder, `lock-${randomUUID()}.json`);
    writeFileSync(file, JSON.stringify(lock));
    utimesSync(file, new Date(), new Date(Date.now() - 1000 * secondsAgo));
    return folder;
  }

  it('admits one driver at a time', () => {
    const folder = scratchFolder();
    const unlock = lockFolder(folder);
    expect(() => lockFolder(folder)).to.throw(RunError, `process ${process.pid}`);
    unlock();
    lockFolder(folder)();
    expect(readdirSync(folder)).to.be.empty;
  });

  it('is not kept by a dead process, nor by a later one with its id', () => {
    const dead = { pid: spawnSync(process.execPath, ['-v']).pid, host: hostname() };
    for (const lock of [dead, { pid: process.pid, host: hostname(), birth: 'long ago' }]) {
      const folder = folderClaimedBy(lock);
      lockFolder(folder)();
      expect(readdirSync(folder)).to.be.empty;
    }
  });

  it('is kept by another machine only while that keeps touching it', () => {
    const lock = { pid: 1, host: `not-${hostname()}` };
    expect(() => lockFolder(folderClaimedBy(lock, 10))).to.throw(RunError);
    expect(() => lockFolder(folderClaimedBy(lock, 120))()).not.to.throw();
  });
});
