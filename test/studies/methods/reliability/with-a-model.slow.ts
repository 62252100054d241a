// The methods as they run on a costly model. awk stands in for one, as it starts in a millisecond.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runStudy } from '../../../../index.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { scratchFolder } from '../../../support/cli.js';
import { expectRelative, STANDARD_NORMAL } from '../../support.js';

const awk = (formula) => [
  'awk',
  `BEGIN { x = {{ x }}; y = {{ y }}; printf "{\\"g\\": %.17g}", ${formula} > "outputs.json" }`,
];
const PF = normalCdf(-3);
const planOf = (study) => ({
  model: { command: awk('exp(0.3 * (3 - 0.6 * x - 0.8 * y)) - 1') },
  variables: { x: STANDARD_NORMAL, y: STANDARD_NORMAL },
  responses: { g: "output('g')" },
  study: { type: 'reliability', failure: 'g <= 0', ...study },
});
const cheap = (formula) => ({ method: 'multi-fidelity', cheap_model: { command: awk(formula) } });

const STUDIES = [
  ...['auto', 'form', 'sorm', 'importance', 'adaptive-importance', 'active-learning'].map((method) => ({ method })),
  { method: 'subset', samples: 150 },
  cheap('4 - 0.7 * x - 0.7 * y'),
];

describe('a reliability study of a model', function () {
  this.timeout(300_000);

  for (const study of STUDIES) {
    it(`by ${study.method} is right, and the same with any jobs and after an interruption`, async () => {
      const [plan, out] = [
        planOf({ ...study, ...(!study.samples && { target_cov: 0.15 }) }),
        join(scratchFolder(), 'study'),
      ];
      const whole = await runStudy(plan, { out, jobs: 3 });
      expect(whole.status).to.be.oneOf(study.samples ? ['completed'] : ['converged']);
      expect(Math.abs(Math.log(whole.pf / PF))).to.be.below(3 * (whole.cov ?? 0.01));

      const journal = join(out, 'journal.jsonl');
      const lines = readFileSync(journal, 'utf8').split('\n');
      writeFileSync(journal, lines.slice(0, lines.length >> 1).join('\n'));
      const resumed = await runStudy(plan, { out, jobs: 1 });
      expect(resumed.reused_evaluations).to.be.within(1, whole.evaluations - 1);
      expect({ ...resumed, reused_evaluations: 0 }).to.eql(whole);
    });
  }

  it('has no bias from a cheap model that is useless', async () => {
    const result = await runStudy(planOf(cheap('sin(1000 * x)')));
    expectRelative(result.pf, PF, 0.3);
    expect(result.fidelities.accurate_evaluations).to.be.below(result.fidelities.cheap_evaluations / 3);
    expect(result.fidelities.accurate_evaluations + result.fidelities.cheap_evaluations).to.equal(result.evaluations);
  });

  it('keeps both models to one budget', async () => {
    const result = await runStudy(planOf({ ...cheap('3 - x'), max_evaluations: 60 }));
    expect(result.status).to.equal('max_evaluations');
    expect(result.evaluations).to.be.at.most(60);
  });
});
