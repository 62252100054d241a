import { join } from 'node:path';
import { runStudy } from '../../../studies/run-study.js';
import { scratchFolder } from '../../support/cli.js';
import { smallCup } from '../../support/small-cup.js';

export async function studied(plan, out = join(scratchFolder(), 'plan.study')) {
  return { result: await runStudy(plan, { out, jobs: 1 }), out, file: join(out, 'report.html') };
}

export function cupPlan(study, model = {}) {
  return {
    model: { deck: smallCup('flow'), mesh: 'fixed', set: { '//FRICTION/@COEFF': 'friction' }, ...model },
    variables: {
      friction:
        study.type === 'optimize'
          ? { lower: 0.05, upper: 0.3, initial: 0.25 }
          : { distribution: 'uniform', lower: 0.02, upper: 0.4 },
    },
    responses: { thinning: 'max_thinning()', margin: 'fld_margin()' },
    study,
  };
}

export const answerOf = (page) => page.locator('.answer').textContent();
