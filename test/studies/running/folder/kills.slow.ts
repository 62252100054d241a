import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { runStudy } from '../../../../index.js';
import { Generator } from '../../../../src/maths/generator.js';
import { isAlive, OutsideStudy, until } from '../../../support/outside-model.js';
import { EVERY_METHOD } from './every-method.js';

const SIGNALS = ['SIGKILL', 'SIGINT', 'SIGKILL', 'SIGTERM'];
const JOBS = 2;
/** How far a study may get past the moment of its death before the model holds it, so that it never ends first. */
const LEEWAY = 3;

/** Real deaths are dear, so they take only a few methods. resuming.slow.ts interrupts them all. */
const KILLED = ['sample lhs', 'influence pce', 'optimize slsqp', 'robust surrogate', 'reliability active-learning'];

/** Kills the driver a random while after its model has had `calls` calls, and tears the journal as a crash might. */
async function killAt(study, calls, signal, random) {
  study.holdAfter(calls + LEEWAY);
  const driver = study.start(['--jobs', `${JOBS}`]);
  await until(() => study.calls.length >= calls || driver.over);
  await setTimeout(30 * random());
  driver.kill(signal);
  const { status, stderr } = await driver.ended;
  expect(status, stderr).to.equal(signal === 'SIGINT' ? 130 : null);
  await until(() => !study.calls.slice(-JOBS - LEEWAY).some(({ pid }) => isAlive(pid)));
  const last = study.journal.at(-1) ?? '{"model"';
  appendFileSync(join(study.out, 'journal.jsonl'), last.slice(0, Math.floor((last.length - 1) * random())));
}

describe('a study that is killed at seeded random moments', function () {
  this.timeout(600_000);

  KILLED.forEach((name, seed) => {
    const plan = EVERY_METHOD[name];
    it(`ends with the same bits, and repeats no finished run: ${name}`, async () => {
      const undisturbed = new OutsideStudy(plan);
      await runStudy(undisturbed.file, { out: undisturbed.out, jobs: 1 });
      const runs = undisturbed.calls.length;
      expect(runs).to.be.above(10);

      const generator = Generator.fromSeed(seed);
      const random = () => generator.uniform();
      const study = new OutsideStudy(plan);
      const moments = [0, 1, 2].map(() => 1 + Math.floor((runs - LEEWAY - 1) * random())).sort((a, b) => a - b);
      for (const [kill, moment] of moments.entries()) {
        // A run that was under way is called again, so the count of calls runs ahead of the study.
        const calls = study.calls.length + 1;
        if (Math.max(moment, calls) + LEEWAY >= runs) break;
        await killAt(study, Math.max(moment, calls), SIGNALS[(seed + kill) % SIGNALS.length], random);
      }
      const finished = study.journal.filter((line) => /"seconds":[\d.]+}$/.test(line)).length;
      expect(study.calls).not.to.be.empty;
      study.release();
      await study.start(['--jobs', `${JOBS}`], { env: { ...process.env, CALLER: 'last' } }).ended;

      expect(study.answer).to.eql(undisturbed.answer);
      expect(study.calls.filter(({ caller }) => caller === 'last').length).to.equal(runs - finished);
      expect(study.calls.length).to.be.at.most(runs + JOBS * moments.length);
    });
  });
});
