// The syntax of tags, comments and declarations, as loosely as people write it.
import type { Cursor } from '../../text/cursor.js';
import type { ProblemList } from '../../text/problem-list.js';
import { quote } from '../../text/wording.js';
import { LIMITS } from '../tree/deck.js';

export interface OpeningTag {
  name: string;
  line: number;
  attributeLines?: Record<string, number>;
  selfClosing: boolean;
  /** The tag in strict XML, with its names in capitals. */
  xml: string;
}

// Accented letters are a plain range, because a pattern in Unicode mode overflows the stack on a long value.
const NAME = String.raw`[A-Za-z_\u00C0-\u04FF][\w\u00C0-\u04FF.:-]{0,99}`;
const OPENING = new RegExp(String.raw`<\s*(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(String.raw`(${NAME})\s*=\s*("[^"<]*"|"[^"\n]*"|'[^'<]*'|'[^'\n]*')`, 'y');
const SPACE = /\s*/y;
const TAG_END = /(\/?)\s*>/y;

export const CLOSING_TAG = new RegExp(String.raw`<\s*/\s*(${NAME})\s*>`, 'y');

/** Reads the opening tag at the cursor. Throws an `InputError` where the rest of the file cannot be read. */
export function readOpeningTag(cursor: Cursor, problems: ProblemList): OpeningTag {
  const { line } = cursor;
  const name = cursor.take(OPENING)?.[1].toUpperCase();
  if (!name) problems.stop(line, `${restOfLine(cursor)} is not a tag; write <NAME ...> or </NAME>`);
  const tag: OpeningTag = { name, line, selfClosing: false, xml: `<${name}` };
  const seen = new Set<string>();
  for (let count = 0; count <= LIMITS.attributes; count++) {
    cursor.take(SPACE);
    while (cursor.peek(/<!--/y) && !skipDeclaration(cursor)) cursor.take(SPACE);
    const end = cursor.take(TAG_END);
    if (end) return { ...tag, selfClosing: end[1] === '/', xml: tag.xml + `${end[1]}>` };
    readAttribute(cursor, tag, seen, problems);
  }
  problems.stop(line, `${name} has more than ${LIMITS.attributes} attributes, which is the limit`);
}

function readAttribute(cursor: Cursor, tag: OpeningTag, seen: Set<string>, problems: ProblemList): void {
  const { line } = cursor;
  const match = cursor.take(ATTRIBUTE);
  if (!match) {
    if (cursor.peek(/<|$/y)) problems.stop(tag.line, `the tag <${tag.name} is not finished; end it with > or />`);
    const advice = 'write each attribute as NAME="value", with both quotes straight';
    problems.stop(line, `${tag.name} cannot be read from ${restOfLine(cursor)} on; ${advice}`);
  }
  const name = match[1].toUpperCase();
  if (match[0].length > LIMITS.text) {
    problems.stop(line, `${name} is longer than ${LIMITS.text} characters, which is the limit`);
  }
  if (seen.has(name)) problems.add('repeated attribute', line, `${tag.name} has ${name} twice; keep one`);
  else tag.xml += ` ${name}=${match[2].replace(/[\t\n]/g, ' ')}`;
  if (line !== tag.line) tag.attributeLines = { ...tag.attributeLines, [name]: line };
  seen.add(name);
}

const restOfLine = (cursor: Cursor): string => quote(cursor.peek(/.{0,80}/y)?.[0] ?? '');

const DTD_DECLARATION = /<!(?:DOCTYPE|ENTITY|ATTLIST|NOTATION)\s/iy;
const DTD_MARK = /[^<>"']*(<!--|[<>"'])/y;

/** Moves past the comment, `<? ... ?>` or `<! ... >` at the cursor. Gives the closing mark if that is missing. */
export function skipDeclaration(cursor: Cursor): string | undefined {
  const skipTo = (mark: string): string | undefined => (cursor.takeUntil(mark) === undefined ? mark : undefined);
  if (cursor.take(/<!--/y)) return skipTo('-->');
  if (cursor.take(/<\?/y)) return skipTo('?>');
  if (!cursor.take(DTD_DECLARATION)) return skipTo('>');
  // These may hold other declarations, and quoted text with any character in it.
  for (let depth = 1; depth > 0;) {
    const mark = cursor.take(DTD_MARK)?.[1];
    if (mark === '<') depth++;
    else if (mark === '>') depth--;
    else if (mark === undefined || skipTo(mark === '<!--' ? '-->' : mark)) return '>';
  }
  return undefined;
}
