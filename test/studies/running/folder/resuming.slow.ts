import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runStudy } from '../../../../index.js';
import { Generator } from '../../../../src/maths/generator.js';
import { STUDY_TYPES } from '../../../../studies/study-types.js';
import { failureOf } from '../../../support/assertions.js';
import { OutsideStudy } from '../../../support/outside-model.js';
import { smallCup } from '../../../support/small-cup.js';
import { EVERY_METHOD } from './every-method.js';

/** Stops the study as its evaluation number `moment` ends, and tears the journal as a crash might. */
async function interrupt(study, moment) {
  const controller = new AbortController();
  const onProgress = ({ done }) => done >= moment && controller.abort(new Error('interrupted'));
  const error = await failureOf(
    runStudy(study.file, { out: study.out, jobs: 2, signal: controller.signal, onProgress }),
  );
  expect(error.message).to.equal('interrupted');
  const finished = study.journal.length;
  appendFileSync(join(study.out, 'journal.jsonl'), study.journal[0].slice(0, -3));
  return finished;
}

async function expectToResume(plan, seed) {
  const [undisturbed, study] = [new OutsideStudy(plan), new OutsideStudy(plan)];
  const { evaluations } = await runStudy(undisturbed.file, { out: undisturbed.out, jobs: 1 });
  // Past the first batch of most methods, so that what they have learnt must be rebuilt.
  const share = 0.5 + 0.5 * Generator.fromSeed(seed).uniform();
  const finished = await interrupt(study, Math.floor(share * (evaluations - 1)));
  const { reused_evaluations: reused } = await runStudy(study.file, { out: study.out, jobs: 1 });
  expect(study.answer).to.eql(undisturbed.answer);
  expect(reused).to.be.at.least(finished).and.above(0);
  expect(study.journal.length - 1, 'runs').to.equal(undisturbed.journal.length);
}

describe('an interrupted study ends with the same bits, and repeats no finished run', () => {
  it('is tried for every type', () => {
    const types = Object.values(EVERY_METHOD).map(({ study }) => study.type);
    expect(types).to.include.members(Object.keys(STUDY_TYPES));
  });

  Object.entries(EVERY_METHOD).forEach(([name, plan], seed) => it(name, () => expectToResume(plan, seed)));

  it("differences on Flow, which replay the first run's time steps", () =>
    expectToResume(
      {
        model: { deck: smallCup('flow'), mesh: 'fixed', set: { '//FRICTION/@COEFF': 'friction' } },
        variables: { friction: { lower: 0.05, upper: 0.3, initial: 0.15 } },
        responses: { thinning: 'max_thinning()' },
        study: { type: 'evaluate', gradients: 'fdm' },
      },
      1,
    ));
});
