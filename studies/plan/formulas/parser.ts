import { explainNumber, parseNumber } from '../../../src/text/numbers.js';
import {
  FormulaError,
  isComparison,
  MAX_HEIGHT,
  operandsOf,
  type BinaryOperator,
  type Expression,
} from './expression.js';
import { CONSTANTS } from './operations.js';
import { tokenize, type Token } from './tokens.js';

/** Everything that reads a formula recurses, so its depth is bounded. Each term of a sum counts as a level. */
const MAX_DEPTH = 1000;

const BINDING = { or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, sign: 7, power: 8 };

function bindingOf({ kind, text }: Token): number {
  if (kind !== 'symbol') return 0;
  if (text === 'or' || text === 'and') return BINDING[text];
  if (isComparison(text)) return BINDING.comparison;
  if (text === '+' || text === '-') return BINDING.sum;
  if (text === '*' || text === '/') return BINDING.product;
  return text === '^' ? BINDING.power : 0;
}

/** Throws a `FormulaError` at the first mistake. Names are not looked up here. */
export function parseFormula(formula: string): Expression {
  const expression = new Parser(tokenize(formula)).whole();
  // A long sum in brackets is deeper than its place in the text, once another long sum is built on it.
  let level = [expression];
  for (let height = 0; level.length > 0; height++, level = level.flatMap(operandsOf)) {
    if (height > MAX_HEIGHT) throw tooDeep(level[0].at);
  }
  return expression;
}

const tooDeep = (at: number): FormulaError =>
  new FormulaError(`the formula is over ${MAX_DEPTH} levels or terms deep; split it into responses`, at);

class Parser {
  private position = 0;

  constructor(private readonly tokens: Token[]) {}

  whole(): Expression {
    const expression = this.choice(0);
    const { kind, text, at } = this.ahead;
    if (kind === 'end') return expression;
    if (text === ')') throw new FormulaError('this ")" closes nothing; remove it or add a "("', at);
    if (text === ',') throw new FormulaError('a comma is out of place here; write decimals with a point', at);
    throw new FormulaError(`"${text}" is out of place here; put an operator such as * before it, or remove it`, at);
  }

  private get ahead(): Token {
    return this.tokens[this.position];
  }

  private get atCommaBetweenDigits(): boolean {
    const [before, comma, after] = this.tokens.slice(this.position - 1, this.position + 2);
    return (
      comma.text === ',' &&
      /^\d+$/.test(before.text) &&
      /^\d/.test(after.text) &&
      after.at === before.at + before.text.length + 1
    );
  }

  private accept(symbol: string): boolean {
    const found = this.ahead.kind === 'symbol' && this.ahead.text === symbol;
    if (found) this.position++;
    return found;
  }

  private expect(symbol: string, why: string): void {
    if (!this.accept(symbol)) throw new FormulaError(`write "${symbol}" here ${why}`, this.ahead.at);
  }

  private choice(depth: number): Expression {
    const condition = this.operation(0, depth);
    const { at } = this.ahead;
    if (!this.accept('?')) return condition;
    const whenTrue = this.choice(depth + 1);
    this.expect(':', 'to complete condition ? a : b');
    return { kind: 'choice', condition, whenTrue, whenFalse: this.choice(depth + 1), at };
  }

  /** Reads operators that bind tighter than `floor`. */
  private operation(floor: number, depth: number): Expression {
    let left = this.operand(depth);
    for (let binding = bindingOf(this.ahead); binding > floor; binding = bindingOf(this.ahead)) {
      const { text, at } = this.tokens[this.position++];
      const right = this.operation(binding === BINDING.power ? binding - 1 : binding, ++depth);
      if (binding === BINDING.comparison && bindingOf(this.ahead) === binding) {
        throw new FormulaError('comparisons cannot be chained; write a < x and x < b', this.ahead.at);
      }
      left = { kind: 'binary', operator: text as BinaryOperator, left, right, at };
    }
    return left;
  }

  private operand(depth: number): Expression {
    const { kind, text, at } = this.tokens[this.position++];
    if (depth > MAX_DEPTH) throw tooDeep(at);
    if (kind === 'number') return numberOf(text, at);
    if (kind === 'text') return { kind, value: text.slice(1, -1), at };
    if (kind === 'name') return this.named(text, at, depth);
    if (text === '+') return this.operation(BINDING.sign, depth + 1);
    if (text === '-' || text === 'not') {
      const operand = this.operation(text === '-' ? BINDING.sign : BINDING.not, depth + 1);
      return { kind: 'unary', operator: text, operand, at };
    }
    if (text === '(') {
      const inner = this.choice(depth + 1);
      this.expect(')', 'to close the bracket');
      return inner;
    }
    throw new FormulaError(`a number or a name is missing ${kind === 'end' ? 'at the end' : `before "${text}"`}`, at);
  }

  private named(name: string, at: number, depth: number): Expression {
    if (!this.accept('(')) {
      const value = CONSTANTS.get(name);
      return value === undefined ? { kind: 'name', name, at } : { kind: 'number', value, at };
    }
    const args: Expression[] = [];
    let commaAt: number | undefined;
    if (!this.accept(')')) {
      do {
        args.push(this.choice(depth + 1));
        if (this.atCommaBetweenDigits) commaAt ??= this.ahead.at;
      } while (this.accept(','));
      this.expect(')', `to close ${name}(`);
    }
    return { kind: 'call', name: name.toLowerCase(), args, at, ...(commaAt !== undefined && { commaAt }) };
  }
}

function numberOf(text: string, at: number): Expression {
  const value = parseNumber(text);
  if (value === undefined) {
    const cause = text.includes(',')
      ? explainNumber(text)
      : `${text.slice(0, 40)} is too large; numbers end near 1e308`;
    throw new FormulaError(cause, at);
  }
  return { kind: 'number', value, at };
}
