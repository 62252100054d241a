// Gives XML elements their meaning. A misspelt name is reported and then read as meant, so that it causes no more errors.
import { InputError } from '../errors.js';
import type { InputFiles } from '../text/input-files.js';
import type { NumberStyle } from '../text/numbers.js';
import type { ProblemList } from '../text/problem-list.js';
import { closest, suggest } from '../text/names.js';
import { readFormingLimitCurve, readHardeningCurve } from '../text/table/material-curves.js';
import { listOf, quote } from '../text/wording.js';
import { childRules, parentsOf, SENSITIVITY } from './grammar/grammar.js';
import type { BlockRule } from './grammar/rules.js';
import { readValue } from './grammar/values.js';
import { pointBlocks } from './tree/compose.js';
import { lineOf, type Block, type Value } from './tree/deck.js';
import { RowList } from './xml/bulk.js';
import type { XmlElement } from './xml/elements.js';

export interface Reading {
  style: NumberStyle;
  problems: ProblemList;
  /** Text that did not come from a file has none to read. */
  files?: InputFiles;
}

const CHILDLESS: Pick<Block, 'children' | 'rows'> = { children: [] };
const SCHEMA_ATTRIBUTE = /^(XMLNS($|:)|XSI:|XML:)/;

export function readBlock(element: XmlElement, rule: BlockRule, reading: Reading): Block {
  const { line, attributeLines } = element;
  const attributes = readAttributes(element, rule, reading);
  const value = readContent(element, rule, reading);
  const { children, rows } = element.children.length > 0 ? readChildren(element, rule, reading) : CHILDLESS;
  const block = { name: rule.name, attributes, value, children, rows, line, attributeLines };
  return attributes.FILE === undefined ? block : withCurveFile(block, reading);
}

function readChildren(element: XmlElement, rule: BlockRule, reading: Reading): Pick<Block, 'children' | 'rows'> {
  const children: Block[] = [];
  const rowLists: RowList[] = [];
  const read = (child: XmlElement): void => {
    if (child.leaves) return child.leaves.forEach(read);
    const childRule = child.rows ? undefined : ruleFor(child, rule, reading.problems);
    const block = childRule && readBlock(child, childRule, reading);
    const rows = child.rows ?? (block && childRule === rule.row ? asRow(block) : undefined);
    if (rows) rowLists.push(rows);
    else if (block) children.push(block);
  };
  element.children.forEach(read);
  return { children, rows: rowLists.length > 0 ? RowList.join(rowLists) : undefined };
}

function readAttributes(element: XmlElement, rule: BlockRule, { style, problems }: Reading): Record<string, Value> {
  const rules = rule.attributes ?? {};
  const attributes: Record<string, Value> = {};
  for (const [written, text] of element.attributes) {
    let name: string | undefined = written;
    if (!Object.hasOwn(rules, written)) {
      if (SCHEMA_ATTRIBUTE.test(written)) continue;
      const free = Object.keys(rules).filter((known) => !element.attributes.some(([given]) => given === known));
      const line = element.attributeLines?.[written] ?? element.line;
      problems.add(`attribute of ${rule.name}`, line, () => unknownAttribute(written, rule, free));
      name = closest(written, free);
    }
    if (name) attributes[name] = readValue(text, rules[name], style);
  }
  return attributes;
}

function unknownAttribute(name: string, rule: BlockRule, free: string[]): string {
  const known = Object.keys(rule.attributes ?? {});
  const advice = childRules(rule).has(name)
    ? `write it as a block, <${name}>, inside ${rule.name}`
    : known.length === 0
      ? 'it takes none'
      : suggest(name, closest(name, free) ? free : known);
  return `${rule.name} has no attribute ${name}; ${advice}`;
}

function readContent({ text, textLine }: XmlElement, rule: BlockRule, reading: Reading): Value | undefined {
  if (text === '') return undefined;
  if (rule.value) return readValue(text, rule.value, reading.style);
  const advice = 'remove it, or put it in <!-- -->';
  reading.problems.add('stray text', textLine, `${rule.name} holds no value, but has ${quote(text)}; ${advice}`);
  return undefined;
}

function ruleFor({ name, line }: XmlElement, parent: BlockRule, problems: ProblemList): BlockRule | undefined {
  const rules = childRules(parent);
  const rule = rules.get(name);
  if (rule) return rule;
  const guess = closest(name, rules.keys());
  const parents = parentsOf(name);
  const message = (): string => `${parent.name} has no block ${name}; ${adviceOn(name, parent, parents, guess)}`;
  problems.add(`block in ${parent.name}`, line, message);
  return guess !== undefined && parents.length === 0 ? rules.get(guess) : undefined;
}

function adviceOn(name: string, parent: BlockRule, parents: string[], guess?: string): string {
  if (Object.hasOwn(parent.attributes ?? {}, name)) return `write it as an attribute, ${name}="..."`;
  if (parents.length > 0) return `it belongs in ${listOf(parents)}${guess ? `, or did you mean ${guess}?` : ''}`;
  if (guess) return `did you mean ${guess}?`;
  const known = [...childRules(parent).keys()].filter((child) => child !== SENSITIVITY.name);
  return known.length > 0 ? `write ${listOf(known)}` : 'it takes none';
}

/** A row that is faulty stays a block, for the checks to explain. */
function asRow({ attributes: { ID }, value, children, line }: Block): RowList | undefined {
  if (typeof ID !== 'number' || typeof value !== 'object' || children.length > 0) return undefined;
  const rows = new RowList();
  rows.add(ID, value, line!);
  return rows;
}

/** A FILE becomes POINT blocks, so that all else sees one kind of curve. After a problem, the block keeps its FILE. */
function withCurveFile(block: Block, { files, problems }: Reading): Block {
  const { FILE: name, ...attributes } = block.attributes;
  const isHardening = block.name === 'YIELD_FUNCTION';
  if (typeof name !== 'string' || name === '' || (isHardening && (attributes.TYPE ?? 'discrete') !== 'discrete'))
    return block;
  const fault = block.children.some((child) => child.name === 'POINT')
    ? `${block.name} has both a FILE and POINT blocks; keep one of the two`
    : files
      ? files.absence(name)
      : 'a deck that is given as text reads no FILE; write POINT blocks, or use readDeck';
  if (fault || !files) {
    problems.add('file', lineOf(block, 'FILE'), fault!);
    return block;
  }
  try {
    const points = isHardening ? readHardeningCurve(files, name, 'as written') : readFormingLimitCurve(files, name);
    const children = pointBlocks(points).map((point) => ({ ...point, line: block.line }));
    return { ...block, attributes, children: [...children, ...block.children] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.adopt(error.problems);
    return block;
  }
}
