import { nameAmong, suggest } from '../../../src/text/names.js';
import { quote } from '../../../src/text/wording.js';
import type { Path, YamlSource } from '../../../src/text/yaml-source.js';
import { FormulaError, namesIn, nodesIn, operandsOf, type Call, type Expression } from './expression.js';
import { evaluateAt } from './interpreter.js';
import { CONSTANTS, MATH_FUNCTIONS } from './operations.js';
import { parseFormula } from './parser.js';

/** What a formula may use at one place in a plan. */
export interface Vocabulary {
  names: ReadonlySet<string> | ReadonlyMap<string, unknown>;
  /** Every name of the plan, those that are out of reach here included. */
  declared: ReadonlySet<string>;
  /** Completes "use ... here". */
  reach: string;
  /** Functions beyond mathematics. `accept` checks a call's arguments too, and throws a `FormulaError`. */
  functions?: { names: readonly string[]; accept(call: Call): void };
  /** Added to the error for an unknown function. */
  functionAdvice?: string;
}

const EXCERPT_REACH = 40;

const DECIMAL_ADVICE = 'write decimals with a point here, and a space after a comma between arguments';

function checkName(node: Extract<Expression, { kind: 'name' }>, vocabulary: Vocabulary): void {
  const { names, declared, reach, functions } = vocabulary;
  const { name, at } = Object.assign(node, { name: nameAmong(declared, node.name) ?? node.name });
  if (names.has(name)) return;
  if (declared.has(name)) throw new FormulaError(`${name} cannot be used here; use ${reach}`, at);
  const word = name.toLowerCase();
  if (CONSTANTS.has(word)) return void Object.assign(node, { kind: 'number', value: CONSTANTS.get(word) });
  if (MATH_FUNCTIONS.has(word) || functions?.names.includes(word)) {
    throw new FormulaError(`${name} is a function; call it with brackets, as ${name}(...)`, at);
  }
  throw new FormulaError(`nothing is named ${name}; ${suggest(name, [...names.keys(), ...CONSTANTS.keys()])}`, at);
}

function checkMathCall(call: Call, { functions, functionAdvice }: Vocabulary): void {
  const { name, args, at } = call;
  const math = MATH_FUNCTIONS.get(name);
  if (!math) {
    const known = [...(functions?.names ?? []), ...MATH_FUNCTIONS.keys()];
    const advice = name === 'ln' ? 'write log, which is the natural logarithm' : suggest(name, known);
    throw new FormulaError(`there is no function ${name}() here${functionAdvice ?? ''}; ${advice}`, at);
  }
  if (math.arity === 'many' ? args.length > 0 : args.length === math.arity) return;
  const usage = { 1: 'x', 2: 'a, b', many: 'a, b, ...' }[math.arity];
  throw new FormulaError(`${name}() has ${args.length} arguments; write ${name}(${usage})${commaAdvice(call)}`, at);
}

/** For the end of a message about a call's arguments. */
export const commaAdvice = ({ commaAt }: Call): string =>
  commaAt === undefined ? '' : `; if a decimal comma is the cause, ${DECIMAL_ADVICE}`;

/** Throws a `FormulaError` at the first name or call that the vocabulary lacks. Respells names as the plan does. */
export function checkFormula(node: Expression, vocabulary: Vocabulary): void {
  if (node.kind === 'text') throw new FormulaError('text in quotes is not a number; remove the quotes', node.at);
  if (node.kind === 'name') return checkName(node, vocabulary);
  if (node.kind === 'call') {
    if (vocabulary.functions?.names.includes(node.name)) return vocabulary.functions.accept(node);
    checkMathCall(node, vocabulary);
  }
  for (const operand of operandsOf(node)) checkFormula(operand, vocabulary);
}

function pointAt(text: string, at: number): string {
  const start = Math.max(0, at - EXCERPT_REACH);
  const excerpt = text.slice(start, at + EXCERPT_REACH).replace(/\s/g, ' ');
  return `\n    ${excerpt}\n    ${' '.repeat(at - start)}^`;
}

/** In `max(x, 0,5)` the comma parts two arguments, but was hardly meant to. */
const hasDoubtfulComma = (node: Expression): node is Call =>
  node.kind === 'call' && node.args.length > 2 && MATH_FUNCTIONS.has(node.name) && node.commaAt !== undefined;

interface FormulaPlace {
  source: YamlSource;
  path: Path;
  vocabulary: Vocabulary;
}

/** Parses and checks a formula, and reports its mistake if it has one. `demand` may throw a further `FormulaError`. */
export function readFormula(
  written: string | number,
  { source, path, vocabulary }: FormulaPlace,
  demand?: (expression: Expression) => unknown,
): Expression | undefined {
  if (source.hasTooManyProblems) return undefined;
  const text = `${written}`;
  try {
    const expression = parseFormula(text);
    checkFormula(expression, vocabulary);
    demand?.(expression);
    const comma = nodesIn(expression).find(hasDoubtfulComma)?.commaAt;
    if (comma)
      source.warn(
        path,
        `the comma in ${quote(text.slice(Math.max(0, comma - 8), comma + 8))} parts two arguments; ${DECIMAL_ADVICE}`,
      );
    return expression;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    source.report(path, `${error.message}${pointAt(text, error.at)}`);
    return undefined;
  }
}

/** A name that is NaN has had its own report. */
export const readsFaultyName = (formula: Expression, point: ReadonlyMap<string, number>): boolean =>
  [...namesIn(formula)].some((name) => Number.isNaN(point.get(name)));

/** The value of a formula of constants. NaN once a mistake is reported. */
export function readConstant(
  written: string | number,
  { source, path }: Omit<FormulaPlace, 'vocabulary'>,
  { constants, declared }: { constants: ReadonlyMap<string, number>; declared: ReadonlySet<string> },
): number {
  const vocabulary = { names: constants, declared, reach: 'numbers, and constants defined above' };
  const expression = readFormula(written, { source, path, vocabulary });
  if (!expression) return NaN;
  const value = evaluateAt(expression, constants);
  if (!Number.isFinite(value) && !readsFaultyName(expression, constants)) {
    source.report(path, `${quote(`${written}`)} gives ${value}; write a finite number`);
  }
  return value;
}
