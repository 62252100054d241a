import { AGREEMENT, relativeDifferences } from '../../../src/results/result.js';
import { legible, table } from '../../../src/text/wording.js';
import { byName } from '../../methods/method.js';
import type { BaseFindings } from '../study-type.js';

export interface EvaluateFindings extends BaseFindings {
  variables: Record<string, number>;
  responses: Record<string, number>;
  /** By response, and then by design or random variable. */
  gradients?: GradientTable;
  gradient_check?: GradientCheck;
}

export type GradientTable = Record<string, Record<string, number>>;

interface GradientCheck {
  semi: GradientTable;
  fdm: GradientTable;
  /** Relative to the fdm derivative. */
  differences: GradientTable;
  agrees: boolean;
}

/** `spreads` are how far each variable varies, which makes their effects comparable. */
export function compareGradients(
  semi: GradientTable,
  fdm: GradientTable,
  spreads: ReadonlyMap<string, number>,
): GradientCheck {
  const rows = Object.entries(fdm).map(([response, slopes]) => {
    const names = Object.keys(slopes);
    const effects = (table: GradientTable): number[] => names.map((name) => table[response][name] * spreads.get(name)!);
    const differences = relativeDifferences(effects(semi), effects(fdm));
    return [response, byName(names, (_, k) => differences[k])] as const;
  });
  const agrees = rows.every(([, row]) => Object.values(row).every((difference) => difference <= AGREEMENT));
  return { semi, fdm, differences: Object.fromEntries(rows), agrees };
}

function checkLines({ semi, fdm, differences, agrees }: GradientCheck): string[] {
  const rows = Object.entries(differences).flatMap(([response, row]) =>
    Object.entries(row).map(([name, difference]) => [
      `${response} by ${name}`,
      legible(semi[response][name]),
      legible(fdm[response][name]),
      `${(100 * difference).toFixed(2)} %`,
    ]),
  );
  const verdict = `Semi and fdm ${agrees ? 'agree' : 'do not agree'} within ${100 * AGREEMENT} %:`;
  return ['', verdict, ...table([['', 'semi', 'fdm', 'difference'], ...rows])];
}

function gradientLines(gradients: GradientTable): string[] {
  const responses = Object.keys(gradients);
  const rows = Object.keys(gradients[responses[0]]).map((name) => [
    name,
    ...responses.map((each) => legible(gradients[each][name])),
  ]);
  return ['', 'Derivatives:', ...table([['by', ...responses], ...rows])];
}

export function summarizeEvaluation({ responses, gradients, gradient_check: check }: EvaluateFindings): string[] {
  return [
    'With every variable at its mean or its initial value:',
    ...table(Object.entries(responses).map(([name, value]) => [name, legible(value, 6)])),
    ...(check ? checkLines(check) : gradients ? gradientLines(gradients) : []),
  ];
}
