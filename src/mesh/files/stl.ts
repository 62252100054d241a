import { wordsOf, type MeshFile } from './mesh-file.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const KEYWORD = /^\s*(vertex|solid|end\s?(?:loop|facet|solid))(?!\S)/i;

/** By its length: many binary files also start with "solid". */
export const isBinaryStl = (bytes: Buffer): boolean =>
  bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * bytes.readUInt32LE(80);

export function readBinaryStl(file: MeshFile, bytes: Buffer): void {
  for (let start = HEADER_BYTES; start < bytes.length; start += FACET_BYTES) {
    const nodes = [12, 24, 36].map((offset) => {
      const [x, y, z] = [0, 4, 8].map((within) => bytes.readFloatLE(start + offset + within));
      if (!Number.isFinite(x + y + z))
        file.fail(`facet ${file.faceParts.length + 1} has a corner that is not a number`);
      return file.addVertex([x, y, z]);
    });
    file.addFace(nodes, 1);
  }
}

/** Each solid is a part, numbered from 1. */
export function readTextStl(file: MeshFile, lines: readonly string[]): void {
  let [part, open] = [0, false];
  let nodes: number[] = [];
  lines.forEach((text, index) => {
    const line = index + 1;
    const keyword = KEYWORD.exec(text)?.[1].toLowerCase().replace(/\s/g, '');
    if (keyword === 'vertex') {
      const place = file.numbers(wordsOf(text).slice(1), 3, line);
      nodes.push(place ? file.addVertex(place, line) : NaN);
    } else if (keyword === 'solid') {
      file.partNames.set(++part, text.trim().split(/\s+/).slice(1).join(' '));
      open = true;
    } else if (keyword === 'endloop' || (keyword && nodes.length > 0)) {
      if (nodes.length === 3) file.addFace(nodes, part, line);
      else file.report(`a facet needs 3 vertices, but this has ${nodes.length}`, line);
      nodes = [];
    }
    if (keyword === 'endsolid') open = false;
  });
  if (open || nodes.length > 0) {
    file.fail('the file ends before "endsolid"; it may be cut short, so export it again', lines.length);
  }
}
