import { stringify } from 'csv-stringify/sync';

/** Quotes text, and keeps a spreadsheet from running it. Numbers go round this, which would take a sign for a formula. */
export function textCells(cells: string[]): string {
  return stringify([cells], { escape_formulas: true, eof: false });
}
