// A quick plan for each type of study and each method that has keys of its own in the result.
const normal = (mean, std = 1) => ({ distribution: 'normal', mean, std });
const RANGES = { a: { lower: -2, upper: 3, initial: 2.5 }, b: { lower: -2, upper: 2, initial: -1.5 } };
const RANDOM = { a: normal(0), b: normal(0) };
const BOTH = { x: RANGES.a, y: RANGES.b, a: normal('x', 0.3), b: normal('y', 0.3) };
const responses = { g: '3 - a - b - 0.05 * a^2', cost: '(a - 1)^2 + exp(b) - b' };

const formulas = (variables, study) => ({ title: 'Pinned', variables, responses, study });
/** The program only hands its inputs back. */
const outside = (variables, study) => ({
  ...formulas(variables, study),
  model: { command: ['cp', 'inputs.json', 'outputs.json'] },
  responses: { g: "3 - output('a') - output('b')", cost: "(output('a') - 1)^2 + output('b')^2" },
});

const optimize = { type: 'optimize', minimize: 'cost', constraints: ['g >= 2.2'] };
const robust = { type: 'optimize', minimize: 'mean(cost)', constraints: ['beta(g <= 0) >= 3'], check_samples: 500 };
const reliability = { type: 'reliability', failure: 'g <= 0' };
const window = { type: 'process-window', failure: 'g <= 0', grid: 3, samples: 256 };
const each = (key, choices, plan) => choices.map((choice) => ({ ...plan, study: { ...plan.study, [key]: choice } }));

export const PLANS = [
  formulas({ a: RANGES.a, b: RANDOM.b }, { type: 'evaluate', gradients: 'fdm' }),
  formulas(RANDOM, { type: 'sample', samples: 50, limits: { g: [0, 6] } }),
  ...each('method', ['sobol', 'pce', 'morris'], formulas(RANDOM, { type: 'influence', samples: 64 })),
  ...each('method', ['auto', 'random-search'], formulas(RANGES, { ...optimize, max_evaluations: 150 })),
  formulas(RANGES, { ...optimize, starts: 2 }),
  outside(RANGES, { ...optimize, verify: { version: 2 } }),
  ...each('approach', ['form', 'margins'], formulas(BOTH, { ...robust, samples: 64 })),
  ...each('method', ['mean-value', 'form', 'sorm', 'active-learning'], formulas(RANDOM, reliability)),
  ...each(
    'method',
    ['auto', 'monte-carlo', 'lhs', 'importance', 'adaptive-importance', 'subset'],
    formulas(RANDOM, { ...reliability, target_cov: 0.2, max_evaluations: 5000 }),
  ),
  outside(RANDOM, { ...reliability, method: 'multi-fidelity', cheap_model: { version: 2 }, max_evaluations: 120 }),
  formulas(BOTH, window),
  formulas(BOTH, { ...window, max_evaluations: 40 }),
];
