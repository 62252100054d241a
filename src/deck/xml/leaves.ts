// Conditions on single nodes, and points of curves, may come by the hundred thousand.
import type { Cursor } from './cursor.js';
import type { XmlElement } from './elements.js';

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

/** A run of them. Each becomes an object only as it is read, so that the objects never all live at once. */
export class Leaves {
  private readonly offsets: number[] = [];
  private readonly lines: number[] = [];

  constructor(private readonly text: string) {}

  add({ offset, line }: Cursor): void {
    this.offsets.push(offset);
    this.lines.push(line);
  }

  forEach(visit: (leaf: XmlElement) => void): void {
    this.lines.forEach((line, index) => {
      LEAF.lastIndex = this.offsets[index];
      const match = LEAF.exec(this.text)!;
      const attributes: XmlElement['attributes'] = [];
      for (const group of NAME_GROUPS) {
        if (match[group]) attributes.push([match[group].toUpperCase(), match[group + 1].slice(1, -1)]);
      }
      const text = match[TEXT_GROUP]?.trim() ?? '';
      visit({ name: match[1].toUpperCase(), line, textLine: line, attributes, text, children: [] });
    });
  }
}
