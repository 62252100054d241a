import { attempt } from '../../../src/errors.js';
import { closest } from '../../../src/text/names.js';
import { choice, formulaText, keysOf, readWith, section } from '../../../src/text/yaml-schema.js';
import { isBlock, type YamlSource } from '../../../src/text/yaml-source.js';
import { PARAMETER_NAMES, ParameterError, type ParameterName } from '../distributions/distribution.js';
import { FAMILIES } from '../distributions/families.js';
import { namesIn, type Expression } from '../formulas/expression.js';
import { readConstant, readFormula, type Vocabulary } from '../formulas/read-formula.js';
import {
  fixedValues,
  parametersAt,
  type DesignVariable,
  type Point,
  type RandomVariable,
  type Variables,
} from './variables.js';

const constantSchema = formulaText('a number, {distribution: normal, mean: 1, std: 0.1} or {lower: 0, upper: 1}');
export const designSchema = section({
  lower: formulaText().describe('The least value.'),
  upper: formulaText().describe('The greatest value.'),
  initial: formulaText()
    .optional()
    .describe('Where a search starts, and its value where a study does not vary it. Default: the middle of the range'),
});
const optional = formulaText().optional();
export const randomSchema = section({
  distribution: choice(keysOf(FAMILIES)).describe('Its family.'),
  mean: optional.describe('Of the variable itself, for `lognormal` too.'),
  std: optional.describe('The standard deviation of the variable itself.'),
  cov: optional.describe('In place of `std`: `std / abs(mean)`.'),
  lower: optional.describe('The lower end of `uniform` and `beta`. It truncates the others.'),
  upper: optional.describe('The upper end, likewise.'),
});

interface Known {
  source: YamlSource;
  declared: ReadonlySet<string>;
  constants: Map<string, number>;
}

function kindOf(entry: unknown): 'constant' | 'design' | 'random' {
  if (!isBlock(entry)) return 'constant';
  return Object.keys(entry).some((key) => /^\s*(dist|mean|std|cov)/i.test(key) || closest(key, ['distribution']))
    ? 'random'
    : 'design';
}

export const randomNames = (block: Record<string, unknown>): string[] =>
  Object.keys(block).filter((name) => kindOf(block[name]) === 'random');

function readDesign(name: string, entry: unknown, known: Known): DesignVariable | undefined {
  const { source } = known;
  const path = ['variables', name];
  const written = readWith(designSchema, entry, path, source);
  if (!written) return undefined;
  const read = (key: keyof typeof written): number =>
    readConstant(written[key]!, { source, path: [...path, key] }, known);
  const [lower, upper] = [read('lower'), read('upper')];
  const initial = written.initial === undefined ? (lower + upper) / 2 : read('initial');
  if (lower >= upper) source.report(path, `lower (${lower}) must be less than upper (${upper}); swap or widen them`);
  else if (initial < lower || initial > upper) {
    source.report([...path, 'initial'], `${initial} is outside the range; write a value from ${lower} to ${upper}`);
  }
  return { name, lower, upper, initial };
}

function readRandom(
  name: string,
  entry: unknown,
  source: YamlSource,
  vocabulary: Vocabulary,
): RandomVariable | undefined {
  const written = readWith(randomSchema, entry, ['variables', name], source);
  if (!written) return undefined;
  const parameters = new Map<ParameterName, Expression>();
  for (const key of PARAMETER_NAMES) {
    if (written[key] === undefined) continue;
    const formula = readFormula(written[key], { source, path: ['variables', name, key], vocabulary });
    if (formula) parameters.set(key, formula);
  }
  if (PARAMETER_NAMES.some((key) => written[key] !== undefined && !parameters.has(key))) return undefined;
  return { name, family: FAMILIES[written.distribution], parameters };
}

function checkDistribution(variable: RandomVariable, fixed: Point, source: YamlSource): void {
  const parameters = parametersAt(variable, fixed);
  const path = ['variables', variable.name];
  const odd = Object.entries(parameters).find(([, value]) => !Number.isFinite(value));
  if (odd) return source.report(path, `${odd[0]} is ${odd[1]}; write a finite number`);
  const distribution = attempt(ParameterError, () => variable.family(parameters));
  if (distribution instanceof ParameterError) source.report(path, distribution.message);
}

/** Reports what is wrong, and leaves out what it cannot read. `declared` holds the responses' names too. */
export function readVariables(
  block: Record<string, unknown>,
  declared: ReadonlySet<string>,
  source: YamlSource,
): Variables {
  const ofKind = (kind: string): [string, unknown][] =>
    Object.entries(block).filter(([, entry]) => kindOf(entry) === kind);
  const known: Known = { source, declared, constants: new Map() };
  for (const [name, entry] of ofKind('constant')) {
    const path = ['variables', name];
    const written = readWith(constantSchema, entry, path, source);
    known.constants.set(name, written === undefined ? NaN : readConstant(written, { source, path }, known));
  }
  const design = ofKind('design').flatMap(([name, entry]) => readDesign(name, entry, known) ?? []);
  const names = new Set([...ofKind('constant'), ...ofKind('design')].map(([name]) => name));
  const vocabulary = { names, declared, reach: 'numbers, constants and design variables' };
  const random = ofKind('random').flatMap(([name, entry]) => readRandom(name, entry, source, vocabulary) ?? []);

  const variables = { constants: known.constants, design, random, correlations: [] };
  const fixed = fixedValues(variables);
  const isKnown = (formula: Expression): boolean =>
    [...namesIn(formula)].every((name) => Number.isFinite(fixed.get(name)));
  for (const variable of random) {
    if ([...variable.parameters.values()].every(isKnown)) checkDistribution(variable, fixed, source);
  }
  return variables;
}
