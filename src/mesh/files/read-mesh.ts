import { decodeText } from '../../text/decode.js';
import { subtract, norm, type TriangleMesh, type Vec3 } from '../triangle-mesh.js';
import { weld } from '../weld.js';
import { readGid } from './gid.js';
import { readGmsh } from './gmsh.js';
import { readLsDyna } from './ls-dyna.js';
import { MeshFile, type Face } from './mesh-file.js';
import { readNastran } from './nastran.js';
import { isBinaryStl, readBinaryStl, readTextStl } from './stl.js';

/** Formats are told by their content: Gmsh and GiD share an extension, and the others have several each. */
const TEXT_FORMATS: [mark: RegExp, read: (file: MeshFile, lines: readonly string[]) => void][] = [
  [/^\$MeshFormat/m, readGmsh],
  [/^[ \t]*facet\s+normal/im, readTextStl],
  [/^[ \t]*mesh\b.*\belemtype\b/im, readGid],
  [/^\*(NODE|ELEMENT_SHELL|KEYWORD)\b(?!\s*,)/im, readLsDyna],
  [/^GRID[\s*,]/im, readNastran],
];

/** Throws an `InputError` that names `path` if the bytes are not a surface mesh. */
export function parseMeshFile(path: string, bytes: Buffer): MeshFile {
  const file: MeshFile = new MeshFile(path);
  if (isBinaryStl(bytes)) readBinaryStl(file, bytes);
  else {
    const text = decodeText(bytes);
    const format = TEXT_FORMATS.find(([mark]) => mark.test(text));
    if (!format) file.fail('this is not a complete STL, Gmsh, GiD, Nastran or LS-DYNA mesh; export it as one of these');
    format[1](file, text.split('\n'));
  }
  if (file.faces.length === 0) {
    file.fail('the file has no triangles or quadrilaterals; name the file that holds the mesh of the surfaces');
  }
  return file;
}

/** The parts that have faces, in the order of their numbers. */
export function partsOf(file: MeshFile): { number: number; name: string }[] {
  const numbers = [...new Set(file.faces.map((face) => face.part))].sort((a, b) => a - b);
  return numbers.map((number) => ({ number, name: file.partNames.get(number) ?? '' }));
}

/** Those parts as one mesh, with quadrilaterals split and vertices welded. Its triangles may still face either way. */
export function meshOfParts(file: MeshFile, parts: readonly number[]): TriangleMesh {
  const corners = file.faces.filter((face) => parts.includes(face.part)).flatMap((face) => splitFace(file, face));
  return weld(corners);
}

function splitFace(file: MeshFile, { nodes, line }: Face): Vec3[] {
  const points = nodes.map(
    (id) => file.points.get(id) ?? file.fail(`this element's node ${id} is not in the file`, line),
  );
  if (points.length === 3) return points;
  const [a, b, c, d] = points;
  // The margin keeps rounding from choosing the diagonals of a regular grid.
  return norm(subtract(b, d)) < 0.999 * norm(subtract(a, c)) ? [a, b, d, b, c, d] : [a, b, c, a, c, d];
}
