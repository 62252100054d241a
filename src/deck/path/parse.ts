// The subset of XPath that names values of a deck.
import { Cursor } from '../../text/cursor.js';
import { quote } from '../../text/wording.js';

export type Predicate = { position: number } | { attribute: string; text: string };

export interface Step {
  /** Written with `//`. */
  anyDepth: boolean;
  /** In capitals; or `*` for any child; or `.` for the block itself, as in `//@COEFF`. */
  name: string;
  predicates: Predicate[];
}

export interface Path {
  steps: Step[];
  attribute?: string;
}

/** Says why a path names nothing that can be set. */
export class PathError extends Error {}

const STEP = /\s*(\/\/?)\s*([a-z_][\w-]*|\*)/iy;
const POSITION = /\s*\[\s*(\d+)\s*\]/y;
const EQUALITY = /\s*\[\s*@(\w+)\s*=\s*(?:'([^']*)'|"([^"]*)"|([\w.+-]+))\s*\]/y;
const ATTRIBUTE = /\s*(\/\/?)\s*@(\w+)/y;

export function parsePath(text: string): Path {
  const trimmed = text.trim().replace(/\/text\(\)$/i, '');
  const cursor = new Cursor(trimmed.startsWith('/') ? trimmed : `//${trimmed}`);
  const steps: Step[] = [];
  for (let step = cursor.take(STEP); step; step = cursor.take(STEP)) {
    steps.push({ anyDepth: step[1] === '//', name: step[2].toUpperCase(), predicates: predicatesAt(cursor) });
  }
  const attribute = cursor.take(ATTRIBUTE);
  if (cursor.offset < cursor.text.length) {
    const forms = "/BLOCK, //BLOCK, [@ATTRIBUTE='value'], [2] and a final /@ATTRIBUTE";
    throw new PathError(
      `cannot be read from ${quote(cursor.text.slice(cursor.offset))} on; a path is made of ${forms}`,
    );
  }
  if (attribute?.[1] === '//') steps.push({ anyDepth: true, name: '.', predicates: [] });
  return { steps, attribute: attribute?.[2].toUpperCase() };
}

function predicatesAt(cursor: Cursor): Predicate[] {
  const predicates: Predicate[] = [];
  for (;;) {
    const position = cursor.take(POSITION);
    const equality = position ? undefined : cursor.take(EQUALITY);
    if (position) predicates.push({ position: Number(position[1]) });
    else if (!equality) return predicates;
    else predicates.push({ attribute: equality[1].toUpperCase(), text: equality[2] ?? equality[3] ?? equality[4] });
  }
}
