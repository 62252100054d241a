// A plan with one mistake cannot be prepared. These checks need nothing but its text, so the rest is reported too.
import { isBlock, lowerKeys, type YamlSource } from '../src/text/yaml-source.js';
import type { Call } from './plan/formulas/expression.js';
import { STATISTICS } from './methods/robust/terms.js';
import { readStudySettings } from './study-types.js';
import type { ModelOutputs, Quantities } from './plan/quantities.js';
import { checkFormula, readFormula } from './plan/formulas/read-formula.js';

const FORMULA_KEYS = ['failure', 'minimize', 'maximize', 'constraints'];

/** Stands in for a model that could not be read. */
export async function anyModel(): Promise<ModelOutputs> {
  const { MEASURES } = await import('../src/results/measures/measures.js');
  return { functions: [...MEASURES.keys(), 'output'], checkOutput: () => undefined };
}

/** Checks the keys of the `study` block, and the syntax and the names of its formulas. */
export function checkStudyBlock(block: unknown, { vocabulary: inner }: Quantities, source: YamlSource): void {
  readStudySettings(block, source);
  const accept = (call: Call): void =>
    STATISTICS.includes(call.name)
      ? call.args.forEach((arg) => checkFormula(arg, inner))
      : inner.functions!.accept(call);
  const vocabulary = { ...inner, functions: { names: [...(inner.functions?.names ?? []), ...STATISTICS], accept } };
  for (const key of FORMULA_KEYS) {
    const written = isBlock(block) ? lowerKeys(block)[key] : undefined;
    [written].flat().forEach((text, index) => {
      const path = Array.isArray(written) ? ['study', key, index] : ['study', key];
      if (typeof text === 'string' && !source.hasProblemAt(path)) readFormula(text, { source, path, vocabulary });
    });
  }
}
