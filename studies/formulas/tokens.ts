import { FormulaError } from './expression.js';

export interface Token {
  kind: 'number' | 'name' | 'text' | 'symbol' | 'end';
  text: string;
  at: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const WORD_OPERATORS = ['and', 'or', 'not'];

const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy],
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
  return new RegExp(`^${NAME}$`, 'u').test(text) && !WORD_OPERATORS.includes(text);
}

function matchAt(pattern: RegExp, formula: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(formula)?.[0];
}

function tokenAt(formula: string, at: number): Token {
  for (const [pattern, instead] of FOREIGN) {
    const text = matchAt(pattern, formula, at);
    if (text) throw new FormulaError(`formulas have no "${text}"; write ${instead} instead`, at);
  }
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, formula, at);
    if (text) return { kind: WORD_OPERATORS.includes(text) ? 'symbol' : kind, text, at };
  }
  if (`'"`.includes(formula[at])) throw new FormulaError(`this quote is never closed; add a ${formula[at]}`, at);
  throw new FormulaError(`formulas have no "${formula[at]}"; use numbers, names, + - * / ^ and brackets ( )`, at);
}

export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < formula.length;) {
    if (/\s/.test(formula[at])) {
      at++;
      continue;
    }
    const token = tokenAt(formula, at);
    tokens.push(token);
    at += token.text.length;
  }
  return [...tokens, { kind: 'end', text: '', at: formula.length }];
}
