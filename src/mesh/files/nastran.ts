// Nastran bulk data in small, large or free fields. A part is a property number.
import { columnsOf, fortranReal, type MeshFile } from './mesh-file.js';

const CORNERS: Record<string, number | undefined> = {
  CTRIA3: 3,
  CTRIA6: 3,
  CTRIAR: 3,
  CQUAD4: 4,
  CQUAD8: 4,
  CQUADR: 4,
};

/** Pre-processors keep a property's name in a comment. */
const NAME_COMMENTS = [/^\$HMNAME\s+PROP\s+(\d+)\s*"([^"]*)"/, /^\$ANSA_NAME_COMMENT;(\d+);PSHELL;([^;]*)/];

export function readNastran(file: MeshFile, lines: readonly string[]): void {
  lines.forEach((text, index) => {
    const line = index + 1;
    const named = NAME_COMMENTS.map((pattern) => pattern.exec(text)).find(Boolean);
    if (named) file.partNames.set(Number(named[1]), named[2].trim());
    const card = /^\w*/.exec(text.slice(0, 8))![0].toUpperCase();
    const corners = CORNERS[card];
    if (card === 'INCLUDE') file.fail('INCLUDE is not followed; name the file that holds the mesh itself', line);
    if (card === 'GRID') {
      const [id, system, x = '', y = '', z = ''] = cardFields(lines, index);
      if (Number(system)) file.fail(`GRID ${id} is in a local coordinate system; export it in the basic one`, line);
      file.addPoint([id, ...[x, y, z].map(fortranReal)], line);
    } else if (corners) {
      const [id, property, ...nodes] = cardFields(lines, index);
      const [part, ...numbers] = file.numbers([property || id, ...nodes], 1 + corners, line);
      file.faces.push({ nodes: numbers, part, line });
    }
  });
}

/** The first eight fields after the card's name. Large fields need two lines for them. */
function cardFields(lines: readonly string[], index: number): string[] {
  const width = /^\w+\s*\*/.test(lines[index]) ? 16 : 8;
  const fieldsOf = (line: string): string[] => {
    const text = line.split('$')[0];
    const widths = [8, ...Array<number>(64 / width).fill(width)];
    const fields = /[,\t]/.test(text) ? text.split(/[,\t]/) : columnsOf(text, widths);
    return widths.map((_, place) => fields[place]?.trim() ?? '').slice(1);
  };
  let next = index + 1;
  while (lines[next]?.startsWith('$')) next++;
  return [...fieldsOf(lines[index]), ...(width === 16 ? fieldsOf(lines[next] ?? '') : [])];
}
