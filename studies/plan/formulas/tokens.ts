import { Cursor } from '../../../src/text/cursor.js';
import { FormulaError } from './expression.js';
import { MATH_FUNCTIONS } from './operations.js';

export interface Token {
  kind: 'number' | 'name' | 'text' | 'symbol' | 'end';
  text: string;
  at: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const WORD_OPERATORS = ['and', 'or', 'not'];

const SPACE = /\s+/y;
const WITH_COMMA = /\d+,\d+([ed][+-]?\d+)?/iy;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?/iy],
  ['name', new RegExp(NAME, 'uy')],
  ['text', /'[^']*'|"[^"]*"/y],
  ['symbol', /<=|>=|==|!=|[-+*/^<>?:(),]/y],
];

/** What people write out of habit from other languages, and what it is called here. */
const FOREIGN: [RegExp, string][] = [
  [/\*\*/y, '^'],
  [/&&?/y, 'and'],
  [/\|\|?/y, 'or'],
  [/=>|≥/y, '>='],
  [/=<|≤/y, '<='],
  [/<>|≠/y, '!='],
  [/=(?!=)/y, '== to compare'],
  [/!(?!=)/y, 'not'],
  [/[−–—]/y, 'a plain -'],
  [/[×·]/y, '*'],
  [/[‘’“”]/y, "a plain quote (')"],
  [/%/y, 'a fraction, such as 0.05 for 5 %,'],
  [/;/y, 'a comma'],
];

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text) && !WORD_OPERATORS.includes(text);
}

function takeToken(cursor: Cursor): Token {
  const { text: formula, offset: at } = cursor;
  for (const [pattern, instead] of FOREIGN) {
    const text = cursor.take(pattern)?.[0];
    if (text) throw new FormulaError(`formulas have no "${text}"; write ${instead} instead`, at);
  }
  for (const [kind, pattern] of PATTERNS) {
    const text = cursor.take(pattern)?.[0];
    if (text) return { kind: WORD_OPERATORS.includes(text) ? 'symbol' : kind, text, at };
  }
  if (`'"`.includes(formula[at])) throw new FormulaError(`this quote is never closed; add a ${formula[at]}`, at);
  throw new FormulaError(`formulas have no "${formula[at]}"; use numbers, names, + - * / ^ and brackets ( )`, at);
}

/** In capitals the words may be names too, and so are operators only where no name can stand. */
function isWordOperator(word: string, before: Token | undefined, after: string): boolean {
  const afterOperand = before !== undefined && (before.kind !== 'symbol' || before.text === ')');
  if (word !== 'not') return afterOperand && WORD_OPERATORS.includes(word);
  return !afterOperand && /^\s*(?!(and|or)\b)[\p{L}\d_(.]/iu.test(after);
}

const takesSeveral = (before: Token | undefined): boolean =>
  before?.kind === 'name' && MATH_FUNCTIONS.get(before.text.toLowerCase())?.arity !== 1;

export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  /** For each open bracket, whether commas part arguments in it. Elsewhere a comma between digits is decimal. */
  const brackets: boolean[] = [];
  const cursor = new Cursor(formula);
  for (cursor.take(SPACE); cursor.offset < formula.length; cursor.take(SPACE)) {
    const at = cursor.offset;
    const decimal = brackets.at(-1) ? undefined : cursor.take(WITH_COMMA)?.[0];
    let token: Token = decimal ? { kind: 'number', text: decimal, at } : takeToken(cursor);
    const word = token.text.toLowerCase();
    if (
      token.kind === 'name' &&
      isWordOperator(word, tokens.at(-1), formula.slice(cursor.offset, cursor.offset + 100))
    ) {
      token = { ...token, kind: 'symbol', text: word };
    }
    if (token.text === '(') brackets.push(takesSeveral(tokens.at(-1)));
    else if (token.text === ')') brackets.pop();
    tokens.push(token);
  }
  tokens.push({ kind: 'end', text: '', at: formula.length });
  return tokens;
}
