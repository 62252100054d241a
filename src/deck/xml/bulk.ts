// What a deck holds by the hundred thousand goes round fast-xml-parser, which takes 5 microseconds and a kilobyte for
// each block: nodes and elements (rows), and conditions on single nodes and points of curves (leaves).
import type { Cursor } from '../../text/cursor.js';
import { ROW_WIDTH, type Rows } from '../tree/deck.js';

const STRIDE = ROW_WIDTH + 2;

/** Rows as they are read, before their number is known. */
export class RowList {
  private cells = new Float64Array(STRIDE);
  private count = 0;

  add(id: number, values: readonly number[], line: number): void {
    const start = STRIDE * this.count++;
    if (start === this.cells.length) {
      const cells = new Float64Array(2 * start);
      cells.set(this.cells);
      this.cells = cells;
    }
    this.cells[start] = line;
    this.cells[start + 1] = id;
    for (let k = 0; k < ROW_WIDTH; k++) this.cells[start + 2 + k] = values[k];
  }

  static join(lists: readonly RowList[]): Rows {
    const total = lists.reduce((sum, list) => sum + list.count, 0);
    const rows = {
      ids: new Float64Array(total),
      values: new Float64Array(ROW_WIDTH * total),
      lines: new Int32Array(total),
    };
    let row = 0;
    for (const { cells, count } of lists) {
      for (let start = 0; start < STRIDE * count; start += STRIDE, row++) {
        rows.lines[row] = cells[start];
        rows.ids[row] = cells[start + 1];
        for (let k = 0; k < ROW_WIDTH; k++) rows.values[ROW_WIDTH * row + k] = cells[start + 2 + k];
      }
    }
    return rows;
  }
}

const ATTRIBUTE = String.raw`[ \t]+([A-Z_]{1,20})[ \t]*=[ \t]*("[^"<&\t\n]{0,200}"|'[^'<&\t\n]{0,200}')`;
const LEAF = new RegExp(
  String.raw`<(NODE|POINT)${`(?:${ATTRIBUTE})?`.repeat(3)}[ \t]*(?:/>|>([^<&\n]{0,200})</\1>)`,
  'iy',
);
const NAME_GROUPS = [2, 4, 6];
const TEXT_GROUP = 8;

/** The length of the NODE or POINT at the cursor, if it stands on one line and holds no surprise; or else 0. */
export function leafLength(cursor: Cursor): number {
  const match = cursor.peek(LEAF);
  if (!match) return 0;
  const [a, b, c] = NAME_GROUPS.map((group) => match[group]?.toUpperCase());
  return (b && a === b) || (c && (a === c || b === c)) ? 0 : match[0].length;
}

export interface Leaf {
  name: string;
  line: number;
  textLine: number;
  attributes: [name: string, text: string][];
  text: string;
  children: never[];
}

/** A run of leaves. Each becomes an object only as it is read, so that the objects never all live at once. */
export class Leaves {
  private readonly offsets: number[] = [];
  private readonly lines: number[] = [];

  constructor(private readonly text: string) {}

  add({ offset, line }: Cursor): void {
    this.offsets.push(offset);
    this.lines.push(line);
  }

  forEach(visit: (leaf: Leaf) => void): void {
    this.lines.forEach((line, index) => {
      LEAF.lastIndex = this.offsets[index];
      const match = LEAF.exec(this.text)!;
      const attributes: Leaf['attributes'] = [];
      for (const group of NAME_GROUPS) {
        if (match[group]) attributes.push([match[group].toUpperCase(), match[group + 1].slice(1, -1)]);
      }
      const text = match[TEXT_GROUP]?.trim() ?? '';
      visit({ name: match[1].toUpperCase(), line, textLine: line, attributes, text, children: [] });
    });
  }
}
