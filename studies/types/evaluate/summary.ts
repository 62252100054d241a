import { rounded, table } from '../../../src/text/format.js';
import type { EvaluateFindings } from './evaluate.js';
import { AGREEMENT, type GradientCheck, type GradientTable } from './gradient-check.js';

function gradientLines(gradients: GradientTable): string[] {
  const responses = Object.keys(gradients);
  const rows = Object.keys(gradients[responses[0]]).map((name) => [
    name,
    ...responses.map((each) => rounded(gradients[each][name])),
  ]);
  return ['', 'Derivatives:', ...table([['by', ...responses], ...rows])];
}

function checkLines({ semi, fdm, differences, agrees }: GradientCheck): string[] {
  const rows = Object.entries(differences).flatMap(([response, row]) =>
    Object.entries(row).map(([name, difference]) => [
      `${response} by ${name}`,
      rounded(semi[response][name]),
      rounded(fdm[response][name]),
      `${(100 * difference).toFixed(2)} %`,
    ]),
  );
  const verdict = `Semi and fdm ${agrees ? 'agree' : 'do not agree'} within ${100 * AGREEMENT} %:`;
  return ['', verdict, ...table([['', 'semi', 'fdm', 'difference'], ...rows])];
}

export function summarizeEvaluation({ responses, gradients, gradient_check: check }: EvaluateFindings): string[] {
  return [
    'With every variable at its mean or its initial value:',
    ...table(Object.entries(responses).map(([name, value]) => [name, rounded(value, 6)])),
    ...(check ? checkLines(check) : gradients ? gradientLines(gradients) : []),
  ];
}
