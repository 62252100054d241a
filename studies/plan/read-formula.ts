import { suggest } from '../../src/text/suggest.js';
import { FormulaError, operandsOf, type Call, type Expression } from '../formulas/expression.js';
import { CONSTANTS, MATH_FUNCTIONS } from '../formulas/functions.js';
import { evaluateAt } from '../formulas/interpreter.js';
import { parseFormula } from '../formulas/parser.js';
import type { Path, YamlSource } from '../../src/text/yaml-source.js';

/** What a formula may use at one place in a plan. */
export interface Vocabulary {
  names: ReadonlySet<string>;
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

function checkName(name: string, at: number, { names, declared, reach, functions }: Vocabulary): void {
  if (names.has(name)) return;
  if (declared.has(name)) throw new FormulaError(`${name} cannot be used here; use ${reach}`, at);
  if (MATH_FUNCTIONS.has(name) || functions?.names.includes(name)) {
    throw new FormulaError(`${name} is a function; call it with brackets, as ${name}(...)`, at);
  }
  throw new FormulaError(`nothing is named ${name}; ${suggest(name, [...names, ...CONSTANTS.keys()])}`, at);
}

function checkMathCall({ name, args, at }: Call, { functions, functionAdvice }: Vocabulary): void {
  const math = MATH_FUNCTIONS.get(name);
  if (!math) {
    const known = [...(functions?.names ?? []), ...MATH_FUNCTIONS.keys()];
    const advice = name === 'ln' ? 'write log, which is the natural logarithm' : suggest(name, known);
    throw new FormulaError(`there is no function ${name}() here${functionAdvice ?? ''}; ${advice}`, at);
  }
  if (math.arity === 'many' ? args.length > 0 : args.length === math.arity) return;
  const usage = { 1: 'x', 2: 'a, b', many: 'a, b, ...' }[math.arity];
  throw new FormulaError(`${name}() has ${args.length} arguments; write ${name}(${usage})`, at);
}

/** Throws a `FormulaError` at the first name or call that the vocabulary lacks. */
export function checkFormula(node: Expression, vocabulary: Vocabulary): void {
  if (node.kind === 'text') throw new FormulaError('text in quotes is not a number; remove the quotes', node.at);
  if (node.kind === 'name') return checkName(node.name, node.at, vocabulary);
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

export interface FormulaPlace {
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
  const text = `${written}`;
  try {
    const expression = parseFormula(text);
    checkFormula(expression, vocabulary);
    demand?.(expression);
    return expression;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    source.report(path, `${error.message}${pointAt(text, error.at)}`);
    return undefined;
  }
}

/** The value of a formula of constants. NaN once a mistake is reported. */
export function readConstant(
  written: string | number,
  { source, path }: Omit<FormulaPlace, 'vocabulary'>,
  { constants, declared }: { constants: ReadonlyMap<string, number>; declared: ReadonlySet<string> },
): number {
  const vocabulary = { names: new Set(constants.keys()), declared, reach: 'numbers, and constants defined above' };
  const expression = readFormula(written, { source, path, vocabulary });
  if (!expression) return NaN;
  const value = evaluateAt(expression, constants);
  // A constant that is NaN has had its own report.
  if (!Number.isFinite(value) && ![...constants.values()].some(Number.isNaN)) {
    source.report(path, `${written} gives ${value}; write a finite number`);
  }
  return value;
}
