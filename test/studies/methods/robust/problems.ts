import { runStudy } from '../../../../index.js';

/** f has the mean (d - 2)^2 + 0.01 d^2, and g fails with the beta (d - 1) / (0.1 d). */
export const design = (study) =>
  runStudy({
    variables: { d: { lower: 1.05, upper: 4, initial: 3 }, x: { distribution: 'normal', mean: 'd', cov: 0.1 } },
    responses: { f: '(x - 2)^2', g: 'x - 1' },
    study: { type: 'optimize', ...study },
  });
