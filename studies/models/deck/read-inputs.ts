import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Expression } from '../../formulas/expression.js';
import { evaluateAt } from '../../formulas/interpreter.js';
import { readFormula } from '../../plan/read-formula.js';
import type { Path, YamlSource } from '../../../src/text/yaml-source.js';
import type { ModelContext } from '../model-kind.js';

/** A formula that feeds the model. After reporting a mistake, it is the number 0. */
export function readInput(
  written: string | number,
  path: Path,
  { source, vocabulary, nominal }: ModelContext,
): Expression {
  const formula = readFormula(written, { source, path, vocabulary }) ?? { kind: 'number', value: 0, at: 0 };
  const value = evaluateAt(formula, nominal);
  if (!Number.isFinite(value))
    source.report(path, `${written} gives ${value} at the nominal values; check the formula`);
  return formula;
}

/** Where a file that the plan names lies. Throws an `InputError` if it is not there. */
export function locateFile(name: string, path: Path, source: YamlSource): string {
  const file = isAbsolute(name) ? name : join(source.directory, name);
  if (existsSync(file)) return file;
  source.report(path, `there is no file ${file}; paths start at the plan's folder`);
  source.stopOnProblems();
  return file;
}
