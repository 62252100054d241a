// Nastran bulk data in small, large or free fields. A part is a property number.
import { areNumbers, columnsOf, fortranReal, type MeshFile } from './mesh-file.js';

const CORNERS: Record<string, number | undefined> = {
  CTRIA3: 3,
  CTRIA6: 3,
  CTRIAR: 3,
  CQUAD4: 4,
  CQUAD8: 4,
  CQUADR: 4,
};

/** Pre-processors keep a property's name in a comment. */
const NAME_COMMENTS = [/^\$HMNAME\s+PROP\s+(\d+)\s*"([^"]*)"/i, /^\$ANSA_NAME_COMMENT;(\d+);PSHELL;([^;]*)/i];
/** Cards of Nastran's own that are one letter from those above. */
const OTHER_CARDS = /^(CTRIA[X12]|CTRIAX6|CTRIM6|CQUAD[X129]?)$/;

export function readNastran(file: MeshFile, lines: readonly string[]): void {
  lines.forEach((written, index) => {
    const text = written.trimStart();
    const line = index + 1;
    const named = NAME_COMMENTS.map((pattern) => pattern.exec(text)).find(Boolean);
    if (named) file.partNames.set(Number(named[1]), named[2].trim());
    const card = /^\w*/.exec(text.slice(0, 8))![0].toUpperCase();
    const corners = CORNERS[card];
    if (card === 'INCLUDE') file.fail('INCLUDE is not followed; name the file that holds the mesh itself', line);
    if (card === 'GRID') {
      const [id, system, x = '', y = '', z = ''] = cardFields(lines, index);
      if (Number(system)) file.fail(`GRID ${id} is in a local coordinate system; export it in the basic one`, line);
      file.addNode([id, ...[x, y, z].map(fortranReal)], line);
    } else if (corners) {
      const [id, property, ...nodes] = cardFields(lines, index);
      const numbers = file.numbers([property || id, ...nodes], 1 + corners, line);
      if (numbers) file.addFace(numbers.slice(1), numbers[0], line);
    } else if (card[0] === 'C' && !OTHER_CARDS.test(card)) file.checkSpelling(card, Object.keys(CORNERS), line);
  });
}

/** The first eight fields after the card's name. Large fields need two lines for them. */
function cardFields(lines: readonly string[], index: number): string[] {
  const first = lines[index].trimStart();
  if (!/^\w+\s*\*/.test(first)) return fieldsOf(first, 8);
  let next = index + 1;
  while (/^\s*(\$|$)/.test(lines[next] ?? 'end')) next++;
  return [...fieldsOf(first, 16), ...fieldsOf((lines[next] ?? '').replace(/^\s+(?=\*)/, ''), 16)];
}

/** Parted by commas or tabs, or in columns, or else by spaces. Only a comma right after the name parts fields. */
function fieldsOf(line: string, width: number): string[] {
  const text = line.split('$', 1)[0];
  const widths = [8, ...Array<number>(64 / width).fill(width)];
  const cut = (fields: string[]): string[] => widths.map((_, place) => fields[place]?.trim() ?? '').slice(1);
  if (/^[\w*+]*\s*,/.test(text)) return cut(text.replace(/,\t/g, ',').split(/[,\t]/, widths.length));
  if (text.includes('\t')) return cut(text.split('\t', widths.length));
  const columns = cut(columnsOf(text, widths));
  if (areNumbers(columns.slice(0, 5))) return columns;
  const words = text.trim().split(/\s+/, widths.length);
  // A GRID may leave its coordinate system blank.
  if (words.length === 5 && /^GRID$/i.test(words[0])) words.splice(2, 0, '');
  return width === 8 && words.length >= 6 && areNumbers(words.slice(1)) ? cut(words) : columns;
}
