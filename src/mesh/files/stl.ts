import { wordsOf, type MeshFile } from './mesh-file.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** By its length: many binary files also start with "solid". */
export const isBinaryStl = (bytes: Buffer): boolean =>
  bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * bytes.readUInt32LE(80);

export function readBinaryStl(file: MeshFile, bytes: Buffer): void {
  for (let start = HEADER_BYTES; start < bytes.length; start += FACET_BYTES) {
    const nodes = [12, 24, 36].map((offset) => {
      const [x, y, z] = [0, 4, 8].map((within) => bytes.readFloatLE(start + offset + within));
      if (!Number.isFinite(x + y + z)) file.fail(`facet ${file.faces.length + 1} has a corner that is not a number`);
      return file.points.set(file.points.size, [x, y, z]).size - 1;
    });
    file.faces.push({ nodes, part: 1 });
  }
}

/** Each solid is a part, numbered from 1. */
export function readTextStl(file: MeshFile, lines: readonly string[]): void {
  let [part, open] = [0, false];
  let nodes: number[] = [];
  lines.forEach((text, index) => {
    const [keyword, ...rest] = wordsOf(text);
    switch (keyword.toLowerCase()) {
      case 'solid':
        file.partNames.set(++part, rest.join(' '));
        open = true;
        break;
      case 'vertex':
        nodes.push(file.points.size);
        file.addPoint([`${file.points.size}`, ...rest], index + 1);
        break;
      case 'endloop':
        if (nodes.length !== 3) file.fail(`a facet needs 3 vertices, but this has ${nodes.length}`, index + 1);
        file.faces.push({ nodes, part, line: index + 1 });
        nodes = [];
        break;
      case 'endsolid':
        open = false;
    }
  });
  if (open) file.fail('the file ends before "endsolid"; it may be cut short, so export it again', lines.length);
}
