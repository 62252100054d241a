// Reads the numbers that a program has left in its folder.
import { parse } from 'csv-parse/sync';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { max, mean, min, sum } from 'simple-statistics';
import { InputError } from '../../../../src/errors.js';
import { readText } from '../../../../src/text/decode.js';
import { nameFinder, spelledAs, suggest } from '../../../../src/text/names.js';
import { parseNumber } from '../../../../src/text/numbers.js';
import { countOf, quote } from '../../../../src/text/wording.js';
import { outputKey, ProgramError, type Outputs, type RunOutput } from '../../../plan/job.js';
import { complaintIn, STDOUT } from './program.js';
import type { Extractor } from './schema.js';

const REDUCTIONS = { min, max, sum, mean, max_abs: (values: number[]) => max(values.map(Math.abs)) };

export const patternOf = (regex: string): RegExp => new RegExp(regex, 'gm');

/** Fortran drops the E of an exponent with three digits. */
const readNumber = (text: string): number | undefined =>
  parseNumber(text.trim().replace(/^([+-]?\d*\.\d+)([+-]\d{3})$/, '$1e$2'));

function matchesOf(text: string, regex: string): string[] {
  return [...text.matchAll(patternOf(regex))].map(([whole, ...groups]) =>
    groups.length > 0 ? (groups.find((group) => group !== undefined) ?? '') : whole,
  );
}

/** What programs print where a number has gone wrong. */
const BROKEN_NUMBER = /^([+-]?(nan|inf|infinity)|\*+)$/i;

/** A heading may be a number itself, such as a node's, so a word over a number in any column tells too. */
function isHeading(first: string[] = [], second: string[] = [], index: number): boolean {
  const isValue = (cell = ''): boolean => readNumber(cell) !== undefined || BROKEN_NUMBER.test(cell);
  return !isValue(first[index]) || first.some((cell, k) => cell !== '' && !isValue(cell) && isValue(second[k]));
}

function cellsOf(text: string, column: string | number): string[] {
  const [firstLine = ''] = /^[^#\n].*/m.exec(text) ?? [];
  const delimiter = ['\t', ';'].find((each) => firstLine.replace(/"[^"]*"/g, '').includes(each)) ?? ',';
  const lenient = { trim: true, skip_empty_lines: true, relax_column_count: true, relax_quotes: true };
  const rows: string[][] = parse(text, { delimiter, comment: '#', comment_no_infix: true, ...lenient });
  const [headings = []] = rows;
  const index = typeof column === 'number' ? column - 1 : headings.indexOf(column);
  if (index < 0) throw new ProgramError(`there is no column ${quote(`${column}`)}; ${suggest(`${column}`, headings)}`);
  // Semicolons go with decimal commas.
  const cells = rows.map((row) => (delimiter === ';' ? row.map((cell) => cell.replace(',', '.')) : row));
  const headed = typeof column === 'string' || isHeading(cells[0], cells[1], index);
  return cells.slice(Number(headed)).map((row) => row[index] ?? '');
}

/** Takes the bare NaN and Infinity that Python writes, too. Throws a `SyntaxError`. */
export function parseLenientJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const quoteBareWord = (token: string): string => (token.startsWith('"') ? token : `"${token}"`);
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|NaN|-?Infinity/g, quoteBareWord));
  }
}

/** Every plain value of a document, by paths such as `results.stress[0]`. */
export function leavesOf(value: unknown, path = '', leaves = new Map<string, unknown>()): Map<string, unknown> {
  if (typeof value !== 'object' || value === null) return leaves.set(path, value);
  for (const [key, inner] of Object.entries(value)) {
    leavesOf(inner, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key, leaves);
  }
  return leaves;
}

/** True and false count as 1 and 0, and a number may stand in quotes. */
export function numberOf(leaf: unknown): number | undefined {
  if (typeof leaf === 'string') return parseNumber(leaf);
  return typeof leaf === 'boolean' || Number.isFinite(leaf) ? Number(leaf) : undefined;
}

/** The value at a path, or the values of the list there. */
function valuesAt(text: string, path: string): string[] {
  const leaves = leavesOf(parseLenientJson(text));
  const keys = leaves.has(path) ? [path] : [];
  while (leaves.has(`${path}[${keys.length}]`)) keys.push(`${path}[${keys.length}]`);
  if (keys.length === 0) throw new ProgramError(`there is no ${quote(path)}; ${suggest(path, leaves.keys())}`);
  return keys.map((key) => `${numberOf(leaves.get(key)) ?? leaves.get(key)}`);
}

function numberIn(text: string): number {
  const value = readNumber(text);
  if (value === undefined) throw new ProgramError(`${quote(text)} is not a number`);
  return value;
}

/** Throws where the text does not hold the number. */
export function extract(text: string, { regex, column, json, pick = 'last' }: Extractor): number {
  const found = regex ? matchesOf(text, regex) : json ? valuesAt(text, json) : cellsOf(text, column!);
  if (found.length === 0) throw new ProgramError(regex ? 'nothing matches the regex' : 'the table has no rows');
  if (typeof pick === 'string' && pick !== 'first' && pick !== 'last') return REDUCTIONS[pick](found.map(numberIn));
  const picked = found.at(pick === 'first' ? 0 : pick === 'last' ? -1 : pick - 1);
  if (picked === undefined) throw new ProgramError(`pick is ${pick}, but it found ${countOf(found.length, 'value')}`);
  return numberIn(picked);
}

const OUTPUTS_FILE = 'outputs.json';
/** Outputs that no formula reads yet are recorded too, unless there are whole fields of them. */
const MOST_SPARE_OUTPUTS = 200;

const keyOf = (name: string): string => outputKey({ name: 'output', args: [name] });

/** A missing or broken file may come from a full disk or a lost licence, so the failure is not final. */
function readFrom<Value>(folder: string, file: string, read: (text: string) => Value, label = file): Value {
  const path = join(folder, file);
  if (!existsSync(path)) throw new ProgramError(`the program wrote no ${file}${complaintIn(folder)}`);
  try {
    return read(readText(path));
  } catch (error) {
    const cause = error instanceof InputError ? error.problems[0].message : (error as Error).message;
    throw new ProgramError(`${label}: ${cause}${complaintIn(folder)}`);
  }
}

export function readOutputsFile(folder: string, asked: string[]): RunOutput {
  const document = readFrom(folder, OUTPUTS_FILE, parseLenientJson) as { warnings?: unknown } | null;
  const leaves = leavesOf(document);
  const find = nameFinder(leaves.keys());
  const leafOf = (name: string): unknown => leaves.get(find(name) ?? name);
  const numeric = [...leaves.keys()].filter((name) => numberOf(leaves.get(name)) !== undefined);
  const spare = numeric.length <= MOST_SPARE_OUTPUTS ? numeric : numeric.filter((name) => !name.includes('['));
  const lack = (name: string): string =>
    leafOf(name) !== undefined
      ? `${OUTPUTS_FILE} gives ${quote(`${leafOf(name)}`)} for ${name}, which is not a finite number`
      : `${OUTPUTS_FILE} has no number named ${name}; ${suggest(name, numeric)}`;
  const outputs: Outputs = {};
  for (const name of [...asked, ...spare.slice(0, MOST_SPARE_OUTPUTS)]) {
    outputs[keyOf(name)] = numberOf(leafOf(name)) ?? lack(name);
  }
  return { outputs, warnings: [document?.warnings].flat().filter((each) => typeof each === 'string') };
}

export function runExtractors(folder: string, extractors: Record<string, Extractor>, asked: string[]): RunOutput {
  const outputs: Outputs = {};
  const names = Object.keys(extractors);
  for (const name of new Set([...names, ...asked])) {
    const extractor = extractors[spelledAs(name, names)];
    const { file = STDOUT } = extractor;
    try {
      outputs[keyOf(name)] = readFrom(folder, file, (text) => extract(text, extractor), `${name}, from ${file}`);
    } catch (error) {
      if (asked.includes(name)) throw error;
    }
  }
  return { outputs, warnings: [] };
}
