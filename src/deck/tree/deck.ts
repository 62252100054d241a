// A deck as it was written: a tree of blocks with no default filled in. It is plain data and is never changed in place.
import { MAX_TEXT_BYTES } from '../../text/decode.js';
import { nameKey } from '../../text/names.js';

/** A value that could not be read as its grammar asks stays text, and the checks report it. */
export type Value = number | string | readonly number[];

export interface Deck {
  /** Names the deck in messages. */
  readonly file: string;
  readonly root: Block;
  /** From reading its files, such as of garbled letters. */
  readonly warnings?: readonly string[];
}

export interface Block {
  /** In capitals, as are the attributes' names. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, Value>>;
  readonly value?: Value;
  readonly children: readonly Block[];
  /** The NODE blocks of a NODES_SET, or the ELEMENT blocks of an ELEMENTS_SET. */
  readonly rows?: Rows;
  readonly line?: number;
  /** Of the attributes that stand on a later line than the block's name. */
  readonly attributeLines?: Readonly<Record<string, number>>;
}

/** Blocks that are too many to be objects. Each has an ID and `ROW_WIDTH` numbers. */
export interface Rows {
  readonly ids: Float64Array;
  readonly values: Float64Array;
  readonly lines?: Int32Array;
}

export const ROW_WIDTH = 3;

export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (typeof a === 'string' && typeof b === 'string') return nameKey(a) === nameKey(b);
  if (typeof a === 'object' && typeof b === 'object') return a.length === b.length && a.every((x, i) => x === b[i]);
  return a === b;
}

export function rowValue(rows: Pick<Rows, 'values'>, row: number): number[] {
  return Array.from(rows.values.subarray(ROW_WIDTH * row, ROW_WIDTH * (row + 1)));
}

/** One row as an ordinary block. */
export function rowBlock(name: string, rows: Rows, row: number): Block {
  return { name, attributes: { ID: rows.ids[row] }, value: rowValue(rows, row), children: [], line: rows.lines?.[row] };
}

export function lineOf(block: Block, attribute?: string): number | undefined {
  return (attribute === undefined ? undefined : block.attributeLines?.[attribute]) ?? block.line;
}

export const LIMITS = {
  bytes: MAX_TEXT_BYTES,
  nesting: 32,
  attributes: 100,
  /** Characters in the text of a block or an attribute. */
  text: 100_000,
  /** Nodes and elements together. */
  rows: 10_000_000,
  /** All other blocks. */
  blocks: 1_000_000,
  /** Of an ID, which must fit 32 bits. */
  id: 2 ** 31 - 1,
  layers: 100,
} as const;
