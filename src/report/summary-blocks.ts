// Lays out the summary that the terminal shows, so that the report of any type of study says all that it says.
import { text, type Block } from './page.js';

/** Columns part where every line has two spaces. */
function tableOf(lines: string[]): Block {
  const width = Math.max(...lines.map(({ length }) => length));
  const inked = Array.from({ length: width }, (_, k) => (lines.some((line) => (line[k] ?? ' ') !== ' ') ? 'x' : ' '));
  const columns = [...inked.join('').matchAll(/x+( x+)*/g)];
  const rows = lines.map((line) => columns.map(({ index, 0: span }) => line.slice(index, index + span.length).trim()));
  const hasHead = columns.length > 1 && (rows[0][0] === '' || !rows[0].some((cell) => /^-?\d/.test(cell)));
  return hasHead && rows.length > 1 ? { type: 'table', head: rows[0], rows: rows.slice(1) } : { type: 'table', rows };
}

/** Indented lines become tables, and the others paragraphs. */
export function summaryBlocks(lines: string[]): Block[] {
  // An indented line without columns, under one that has them, is a remark on the table.
  const marked = lines
    .join('\n')
    .replace(/(?<=\S {2,}\S.*\n)( +(\S+ )*\S+(\n|$))+/g, (remarks) => remarks.replace(/^ +/gm, ''));
  const runs = marked.match(/(^ .*\n?)+|(^\S.*\n?)+/gm) ?? [];
  return runs
    .map((run) => run.trimEnd().split('\n'))
    .map((each) => (each[0].startsWith(' ') ? tableOf(each) : text(each.join(' '))));
}
