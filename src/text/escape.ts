// Text made safe for the language that it is written into.
import { stringify } from 'csv-stringify/sync';

/** Quotes text, and keeps a spreadsheet from running it. Numbers go round this, which would take a sign for a formula. */
export function textCells(cells: string[]): string {
  return stringify([cells], { escape_formulas: true, eof: false });
}

/** Text as one word of a POSIX shell's command line, in quotes where it needs them. */
export function shellWord(text: string): string {
  return /^[\w./:@%+,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' };

/** For XML and HTML. Control characters get their numbers, or a line break in an attribute would read as a space. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"\p{Cc}]/gu, (character) => `&${ENTITIES[character] ?? `#${character.charCodeAt(0)}`};`);
