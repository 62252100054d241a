import { dirname, isAbsolute, join } from 'node:path';
import type { Expression } from '../../../plan/formulas/expression.js';
import { evaluateAt } from '../../../plan/formulas/interpreter.js';
import { readFormula, readsFaultyName } from '../../../plan/formulas/read-formula.js';
import type { Path, YamlSource } from '../../../../src/text/yaml-source.js';
import type { ModelContext } from '../../../plan/plan-model.js';

export type NamedFile = [name: string, content: Uint8Array];

/** A formula that feeds the model. After reporting a mistake, it is NaN, as is a variable that has one. */
export function readInput(
  written: string | number,
  path: Path,
  { source, vocabulary, nominal }: ModelContext,
): Expression {
  const formula = readFormula(written, { source, path, vocabulary });
  if (!formula) return { kind: 'number', value: NaN, at: 0 };
  const value = evaluateAt(formula, nominal);
  if (!Number.isFinite(value) && !readsFaultyName(formula, nominal))
    source.report(path, `${written} gives ${value} at the nominal values; check the formula`);
  return formula;
}

/** Where a file that the plan names lies. Throws an `InputError` if it is not there. */
export function locateFile(name: string, path: Path, source: YamlSource): string {
  const absence = source.files.absence(name);
  if (absence) {
    source.report(path, absence);
    source.stopOnProblems();
  }
  return source.files.pathOf(name);
}

/** The files that the plan's file `name` names in turn, by their paths from the plan. */
export function besideFile(name: string, files: Iterable<NamedFile>): NamedFile[] {
  return [...files].map(([inner, content]) => [isAbsolute(inner) ? inner : join(dirname(name), inner), content]);
}
