import { wordsOf, type MeshFile } from './mesh-file.js';

const CORNERS = new Map(Object.entries({ triangle: 3, quadrilateral: 4 }));
const HEADER = /^mesh ?(.{0,500}?) ?dimension\W{1,9}\d elemtype\W{1,9}(\w+) nnode\W{1,9}(\d+)/i;

/** A part is a named MESH block, numbered by its place in the file, or a material number within an unnamed one. */
export function readGid(file: MeshFile, lines: readonly string[]): void {
  let block = { number: 0, name: '', corners: 0, nodeCount: 0 };
  let list: string | undefined;
  lines.forEach((text, index) => {
    const [words, line] = [wordsOf(text), index + 1];
    const keyword = words[0].toLowerCase();
    if (keyword === '') return;
    if (keyword === 'mesh') {
      const header = HEADER.exec(text.trim().replace(/\s+/g, ' '));
      if (!header) file.fail('expected a line such as: MESH "die" dimension 3 ElemType Triangle Nnode 3', line);
      const [name, corners] = [header[1].replace(/["{}]/g, '').trim(), CORNERS.get(header[2].toLowerCase()) ?? 0];
      if (corners === 0) file.checkSpelling(header[2], ['Triangle', 'Quadrilateral'], line);
      block = { number: block.number + 1, name, corners, nodeCount: Math.max(corners, Number(header[3])) };
      if (name) file.partNames.set(block.number, name);
    } else if (keyword === 'coordinates' || keyword === 'elements') list = keyword;
    else if (keyword === 'end') list = undefined;
    else if (list === 'coordinates') file.addNode([...words, '0'], line);
    else if (list === 'elements' && block.corners > 0) {
      const numbers = file.numbers(words, Math.max(words.length, 1 + block.nodeCount), line)?.slice(1);
      const part = block.name ? block.number : numbers?.[block.nodeCount] || block.number;
      if (numbers) file.addFace(numbers.slice(0, block.corners), part, line);
    } else if (!list) {
      file.checkSpelling(words[0], ['Coordinates', 'Elements', 'MESH'], line);
    }
  });
  if (list) file.fail(`the file ends before "End ${list}"; it may be cut short, so export it again`, lines.length);
}
