// Checks a deck's XML, and hands it to fast-xml-parser in strict form. The parser alone accepts crossed tags and files
// that are cut short, loses the attributes that follow a comment in a tag, and takes `<! note >` for a block. Its
// validator stops at one error, puts a cut file's on line 1, and refuses `R&D` and tags in two letter cases.
import { Cursor } from '../../text/cursor.js';
import { type NumberStyle, parseNumber, parseNumbers } from '../../text/numbers.js';
import type { ProblemList } from '../../text/problem-list.js';
import { closest } from '../../text/names.js';
import { quote } from '../../text/wording.js';
import { ELEMENTS_SET, NODES_SET } from '../grammar/mesh.js';
import type { BlockRule } from '../grammar/rules.js';
import { LIMITS, ROW_WIDTH } from '../tree/deck.js';
import { leafLength, Leaves, RowList } from './bulk.js';
import { CLOSING_TAG, readOpeningTag, skipDeclaration, type OpeningTag } from './tags.js';

export interface Place extends Pick<OpeningTag, 'line' | 'attributeLines'> {
  rows?: RowList;
  leaves?: Leaves;
  /** Where the block's own text starts. */
  textLine?: number;
}

const rowPattern = ({ name }: BlockRule): RegExp =>
  new RegExp(String.raw`<${name}\s+ID\s*=\s*["']([^"'<]*)["']\s*>([^<&]*)</${name}\s*>`, 'iy');

const ROW_PATTERNS = new Map([NODES_SET, ELEMENTS_SET].map(({ name, row }) => [name, rowPattern(row!)]));
const MOST_UNREADABLE_ROWS = 10_000;
const SPACE = /\s*/y;
const TEXT = /[^<]*/y;

export class XmlScan {
  private readonly cursor: Cursor;
  private readonly xml: string[] = [];
  private readonly places: Place[] = [];
  private readonly open: { name: string; place: Place }[] = [];
  private currentRows?: RowList;
  private currentLeaves?: Leaves;
  private blockCount = 0;
  private rowCount = 0;
  private unreadableRows = 0;

  constructor(
    text: string,
    private readonly style: NumberStyle,
    private readonly problems: ProblemList,
  ) {
    this.cursor = new Cursor(text);
  }

  /** A run of rows or leaves is one empty block in `xml`. `places` has an entry for each block, in order. */
  run(): { xml: string; places: Place[] } {
    const { cursor } = this;
    while (cursor.offset < cursor.text.length) {
      if (cursor.take(SPACE)![0] !== '') this.addSpace();
      if (this.takeRow() || this.takeLeaf()) continue;
      if (cursor.peek(/<[!?]/y)) this.readDeclaration();
      else if (cursor.peek(/</y)) this.readTag();
      else this.addText(cursor.line, cursor.take(TEXT)![0]);
    }
    const unclosed = this.open.at(-1);
    if (unclosed) {
      const { name, place } = unclosed;
      const advice = `it is cut short, or lacks </${name}>`;
      this.problems.stop(cursor.line, `the file ends inside ${name} of line ${place.line}; ${advice}`);
    }
    return { xml: this.xml.join(''), places: this.places };
  }

  private takeRow(): boolean {
    const { cursor } = this;
    const pattern = ROW_PATTERNS.get(this.open.at(-1)?.name ?? '');
    const match = pattern && cursor.peek(pattern);
    if (!match) return false;
    const { line } = cursor;
    const id = parseNumber(match[1]);
    const values = parseNumbers(match[2], ROW_WIDTH, this.style);
    if (id === undefined || values === undefined) return this.skipUnreadableRow(match[0].length);
    if (++this.rowCount > LIMITS.rows)
      this.problems.stop(line, `a deck may have ${LIMITS.rows} nodes and elements at most`);
    if (!this.currentRows) {
      const rows = new RowList();
      this.addBlock('<ROWS/>', { line, rows });
      this.currentRows = rows;
    }
    this.currentRows.add(id, values, line);
    cursor.offset += match[0].length;
    return true;
  }

  private takeLeaf(): boolean {
    const { cursor } = this;
    const length = this.open.length > 0 ? leafLength(cursor) : 0;
    if (length === 0) return false;
    const leaves = this.currentLeaves ?? new Leaves(cursor.text);
    if (this.currentLeaves) this.countBlock(cursor.line);
    else this.addBlock('<LEAVES/>', { line: cursor.line, leaves });
    this.currentLeaves = leaves;
    leaves.add(cursor);
    cursor.offset += length;
    return true;
  }

  // An unreadable row goes the slow way, to be explained. Past so many there is nothing more to explain.
  private skipUnreadableRow(length: number): boolean {
    if (++this.unreadableRows <= MOST_UNREADABLE_ROWS) return false;
    if (this.unreadableRows === MOST_UNREADABLE_ROWS + 1) {
      this.problems.add('limit', this.cursor.line, 'from here on, unreadable nodes and elements are not counted');
    }
    this.cursor.offset += length;
    return true;
  }

  private readDeclaration(): void {
    const { cursor } = this;
    const { line } = cursor;
    if (cursor.take(/<!\[CDATA\[/iy)) {
      const data =
        cursor.takeUntil(']]>') ?? this.problems.stop(line, 'this CDATA section never ends; close it with ]]>');
      return this.addText(line, data, `<![CDATA[${data}]]>`);
    }
    const missing = skipDeclaration(cursor);
    if (missing) this.problems.stop(line, `this comment or declaration never ends; close it with ${missing}`);
  }

  private readTag(): void {
    const { line } = this.cursor;
    this.currentRows = this.currentLeaves = undefined;
    const closing = this.cursor.take(CLOSING_TAG);
    if (closing) return this.close(closing[1].toUpperCase(), line);
    const tag = readOpeningTag(this.cursor, this.problems);
    const place = { line, attributeLines: tag.attributeLines };
    this.addBlock(tag.xml, place);
    if (!tag.selfClosing) this.open.push({ name: tag.name, place });
    if (this.open.length > LIMITS.nesting) {
      this.problems.stop(
        line,
        `blocks are nested more than ${LIMITS.nesting} deep; does ${tag.name} lack its closing tag?`,
      );
    }
  }

  private close(name: string, line: number): void {
    const inner = this.open.pop() ?? this.problems.stop(line, `</${name}> closes nothing; remove it`);
    this.xml.push(`</${inner.name}>`);
    if (inner.name === name) return;
    const closesOuter = this.open.some((outer) => outer.name === name);
    if (closesOuter) {
      const advice = `end it with </${inner.name}>, or with /> if it is empty`;
      this.problems.stop(inner.place.line, `${inner.name} is still open at </${name}> on line ${line}; ${advice}`);
    }
    const message = `</${name}> does not close ${inner.name} of line ${inner.place.line}; write </${inner.name}>`;
    if (closest(name, [inner.name])) this.problems.add('closing tag', line, message);
    else this.problems.stop(line, message);
  }

  private addBlock(xml: string, place: Place): void {
    this.countBlock(place.line);
    this.currentRows = this.currentLeaves = undefined;
    this.places.push(place);
    this.xml.push(xml);
  }

  private countBlock(line: number): void {
    if (++this.blockCount <= LIMITS.blocks) return;
    this.problems.stop(line, `a deck may have ${LIMITS.blocks} blocks at most, besides plain nodes and elements`);
  }

  private addSpace(): void {
    if (this.open.at(-1)?.place.textLine !== undefined) this.xml.push(' ');
  }

  private addText(line: number, text: string, xml = text): void {
    if (text === '') return;
    const place = this.open.at(-1)?.place;
    if (!place) {
      return this.problems.add('stray text', line, `${quote(text.trim())} is outside PROJECT; put it in <!-- -->`);
    }
    if (text.length > LIMITS.text)
      this.problems.stop(line, `a block's text may have ${LIMITS.text} characters at most`);
    place.textLine ??= line;
    this.xml.push(xml);
  }
}
