import type { Cursor } from './cursor.js';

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
