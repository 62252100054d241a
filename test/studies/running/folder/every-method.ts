// A small plan for each method of each type of study, for the outside model of test/support. The methods come from the
// schemas, so a new one is tested as soon as it exists.
import { z } from 'zod';
import { STUDY_TYPES } from '../../../../studies/study-types.js';
import { STANDARD_NORMAL } from '../../support.js';

const RANGES = { a: { lower: -2, upper: 3, initial: 2.5 }, b: { lower: -2, upper: 2, initial: -1.5 } };
const scatterRound = (mean) => ({ distribution: 'normal', mean, std: 0.3 });
const SCATTERED = { x: RANGES.a, y: RANGES.b, a: scatterRound('x'), b: scatterRound('y') };
const SECOND_MODEL = { env: { MESH: 'another' } };

function choicesOf(type, key) {
  const choices = z.toJSONSchema(STUDY_TYPES[type].shape[key]).enum;
  if (!choices?.length) throw new Error(`${type} has no list of ${key}s.`);
  // Only in reliability is auto a method of its own.
  return choices.filter((choice) => choice !== 'auto' || type === 'reliability');
}

function plansBy(key, label, { study, ...rest }, particular = {}) {
  return choicesOf(study.type, key).map((choice) => [
    `${label} ${choice}`,
    { ...rest, study: { ...study, [key]: choice, ...particular[choice] } },
  ]);
}

const optimize = { type: 'optimize', minimize: 'cost', constraints: ['g >= 2.2'], max_evaluations: 30 };
const robust = { type: 'optimize', minimize: 'mean(cost)', constraints: ['beta(g <= 0) >= 3'], check_samples: 16 };
const unconstrained = { constraints: [] };

export const EVERY_METHOD = Object.fromEntries([
  ['evaluate', { study: { type: 'evaluate', gradients: 'fdm' } }],
  ...plansBy('method', 'sample', { study: { type: 'sample', samples: 25 } }),
  ...plansBy('method', 'influence', { study: { type: 'influence', max_evaluations: 40 } }),
  ...plansBy(
    'method',
    'optimize',
    { variables: RANGES, study: optimize },
    { bobyqa: unconstrained, 'nelder-mead': unconstrained, bayesian: { max_evaluations: 16 } },
  ),
  ['optimize from several starts', { variables: RANGES, study: { ...optimize, method: 'cobyla', starts: 3 } }],
  ['optimize and verify', { variables: RANGES, study: { ...optimize, verify: SECOND_MODEL } }],
  ...plansBy('approach', 'robust', { variables: SCATTERED, study: { ...robust, max_evaluations: 70 } }),
  ...plansBy(
    'method',
    'reliability',
    {
      variables: { a: STANDARD_NORMAL, b: STANDARD_NORMAL },
      study: { type: 'reliability', failure: 'g <= 0.5', max_evaluations: 40 },
    },
    {
      subset: { samples: 50, max_evaluations: 120 },
      'adaptive-importance': { max_evaluations: 150 },
      'multi-fidelity': { cheap_model: SECOND_MODEL, max_evaluations: 150 },
    },
  ),
  [
    'process-window',
    {
      variables: SCATTERED,
      study: { type: 'process-window', failure: 'g <= 0', grid: 4, samples: 256, max_evaluations: 40 },
    },
  ],
]);
