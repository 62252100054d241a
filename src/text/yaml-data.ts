// Turns YAML into plain data that remembers its lines. The library's own conversion knows no lines, takes quadratic
// time over many keys or aliases, and lets an alias hold itself.
import { isDeepStrictEqual } from 'node:util';
import { type Alias, isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap, type YAMLSeq } from 'yaml';
import { attempt, InputError } from '../errors.js';
import { ProblemList } from './problem-list.js';
import { quote } from './wording.js';
import { parseYaml, type Syntax, YAML_LIMITS } from './yaml-syntax.js';

export interface YamlData {
  data: unknown;
  firstLine: number;
  /** For each block and list, the lines of its entries. */
  lines: Map<unknown, Map<string, number> | number[]>;
  /** How a list such as `[0,5, 1,5]` reads if its tight commas are decimal. */
  decimalReadings: Map<unknown, unknown[]>;
  /** Those that leave the rest readable. */
  problems: ProblemList;
}

const TAB_WIDTHS = [2, 4, 8];
const INDENT = /^[ \t-]*\t/gm;

/** Throws an `InputError` where the text cannot be read. */
export function readYaml(text: string, file: string): YamlData {
  const read = (each: string): YamlData => new Reader(parseYaml(each, file), file).read();
  // Text from a web page has no-break spaces.
  const spaced = text.replace(/^[ \t\u00a0-]*(\w+:\u00a0)?/gm, (start) => start.replaceAll('\u00a0', ' '));
  const yaml = attempt(InputError, () => read(spaced));
  if (!(yaml instanceof InputError)) return yaml;
  if (spaced.search(INDENT) < 0) throw yaml;
  return readTabbed(spaced, read, yaml);
}

/** YAML forbids tabs because their width is unknown. They are read if every usual width that fits means the same. */
function readTabbed(text: string, read: (text: string) => YamlData, refusal: InputError): YamlData {
  const attempts = TAB_WIDTHS.map((width) => {
    const untabbed = (indent: string): string =>
      indent.replace(/([^\t]*)\t/g, (_, before: string) => before + ' '.repeat(width - (before.length % width)));
    const spaced = text.replace(INDENT, (indent) => untabbed(indent.slice(0, 8 * YAML_LIMITS.nesting)));
    return attempt(InputError, () => read(spaced));
  });
  const errors = attempts.filter((each) => each instanceof InputError);
  const readings = attempts.flatMap((each) => (each instanceof InputError ? [] : each));
  // An error that the width of a tab does not change is not the tabs' fault.
  if (readings.length === 0) throw errors.every(({ message }) => message === errors[0].message) ? errors[0] : refusal;
  if (readings.some(({ data }) => !isDeepStrictEqual(data, readings[0].data))) throw refusal;
  return readings[0];
}

const isPlain = (node: unknown): node is Scalar.Parsed => isScalar(node) && node.type === 'PLAIN';

/** Whether a bare comma between two digits is all that parts them. */
function joinsDigits(left: unknown, right: unknown): right is Scalar.Parsed {
  if (!isPlain(left) || !isPlain(right) || right.range[0] !== left.range[1] + 1) return false;
  return /\d/.test(left.source.slice(-1)) && /^\d/.test(right.source);
}

class Reader {
  private readonly lines: YamlData['lines'] = new Map();
  private readonly decimalReadings: YamlData['decimalReadings'] = new Map();
  private readonly problems: ProblemList;
  private readonly anchors = new Map<string, { value: unknown; size: number; depth: number }>();
  private aliased = 0;
  private deepest = 0;

  constructor(
    private readonly syntax: Syntax,
    file: string,
  ) {
    this.problems = new ProblemList(file);
  }

  read(): YamlData {
    const { contents } = this.syntax.document;
    const { lines, decimalReadings, problems } = this;
    const firstLine = contents ? this.lineOf(contents) : 1;
    return { data: this.valueOf(contents, 0), firstLine, lines, decimalReadings, problems };
  }

  private valueOf(node: ParsedNode | null, depth: number): unknown {
    if (!node) return null;
    if (isAlias(node)) return this.aliasOf(node, depth);
    const [aliasedBefore, deepestBefore] = [this.aliased, this.deepest];
    this.deepest = depth;
    const value = isScalar(node)
      ? scalarOf(node)
      : isMap(node)
        ? this.blockOf(node, depth + 1)
        : this.listOf(node, depth + 1);
    if (node.anchor) {
      const size = node.range[1] - node.range[0] + this.aliased - aliasedBefore;
      this.anchors.set(node.anchor, { value, size, depth: this.deepest - depth });
    }
    this.deepest = Math.max(this.deepest, deepestBefore);
    return value;
  }

  private aliasOf(node: Alias.Parsed, depth: number): unknown {
    const anchor = this.anchors.get(node.source);
    if (!anchor)
      this.stop(
        node,
        `no anchor &${node.source.slice(0, 60)} ends above this alias; add one, or put the text in quotes`,
      );
    this.aliased += anchor.size;
    this.deepest = Math.max(this.deepest, depth + anchor.depth);
    if (this.aliased > YAML_LIMITS.aliased || this.deepest > YAML_LIMITS.nesting) {
      const limits = `${YAML_LIMITS.aliased / 1e6} MB of text, or ${YAML_LIMITS.nesting} levels`;
      this.stop(node, `the aliases (*) stand for more than ${limits}; put fewer aliases inside anchors (&)`);
    }
    return anchor.value;
  }

  private blockOf({ items }: YAMLMap.Parsed, depth: number): object {
    const [entries, lines] = [new Map<string, unknown>(), new Map<string, number>()];
    const own = new Set<string>();
    for (let index = 0; index < items.length; index++) {
      const { key, value: node } = items[index];
      let value = this.valueOf(node, depth);
      // In {mean: 0,81} YAML sees a key 81 with no value, which nobody means.
      for (let left: unknown = node; items[index + 1]?.value === null && joinsDigits(left, items[index + 1].key);) {
        const right = items[++index].key as Scalar.Parsed;
        value = `${left === node ? (node as Scalar.Parsed).source : value},${right.source}`;
        left = right;
      }
      const [name, line] = [this.nameOf(key, depth), this.lineOf(key)];
      if (name === '<<' && isPlain(key)) this.merge(value, key, entries, lines);
      else if (own.has(name)) {
        this.problems.add(
          'repeated key',
          line,
          `the key ${quote(name)} is already on line ${lines.get(name)}; remove or rename one of them`,
        );
      } else {
        own.add(name);
        entries.set(name, value);
        lines.set(name, line);
      }
    }
    const block = Object.fromEntries(entries);
    this.lines.set(block, lines);
    return block;
  }

  private nameOf(key: ParsedNode, depth: number): string {
    const name = this.valueOf(key, depth);
    return typeof name === 'object' && name !== null ? JSON.stringify(name) : `${name ?? ''}`;
  }

  private merge(value: unknown, key: ParsedNode, entries: Map<string, unknown>, lines: Map<string, number>): void {
    for (const block of [value].flat()) {
      const theirs = this.lines.get(block);
      if (!(theirs instanceof Map)) this.stop(key, '<< takes a block, or the alias (*) of one');
      for (const [name, entry] of Object.entries(block as object).filter(([name]) => !entries.has(name))) {
        entries.set(name, entry);
        lines.set(name, theirs.get(name)!);
      }
    }
  }

  private listOf({ items, range }: YAMLSeq.Parsed, depth: number): unknown[] {
    // The tags !!omap and !!pairs leave entries that are no nodes.
    if (items.some((item) => !item.range)) this.stop({ range }, 'this kind of list is not read; remove its tag (!!)');
    const list = items.map((item) => this.valueOf(item, depth));
    this.lines.set(
      list,
      items.map((item) => this.lineOf(item)),
    );
    const isTight = items.map((item, k) => joinsDigits(items[k - 1], item));
    if (
      isTight.includes(true) &&
      isTight.lastIndexOf(false) > 0 &&
      !isTight.some((tight, k) => tight && isTight[k - 1])
    ) {
      const joined = (k: number): string => [k, k + 1].map((at) => (items[at] as Scalar.Parsed).source).join(',');
      this.decimalReadings.set(
        list,
        list.map((item, k) => (isTight[k + 1] ? joined(k) : item)).filter((_, k) => !isTight[k]),
      );
    }
    return list;
  }

  private lineOf({ range }: Pick<ParsedNode, 'range'>): number {
    return this.syntax.lineAt(range[0]);
  }

  private stop(node: Pick<ParsedNode, 'range'>, message: string): never {
    return this.problems.stop(this.lineOf(node), message);
  }
}

/** Dates, binary data and the merge key stay text. */
const scalarOf = ({ value, source }: Scalar.Parsed): unknown =>
  value === null || ['string', 'number', 'boolean'].includes(typeof value) ? value : source;
