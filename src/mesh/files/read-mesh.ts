import { decodeText } from '../../text/decode.js';
import { subtract, norm, type TriangleMesh, vectorAt } from '../triangle-mesh.js';
import { weld } from '../weld.js';
import { readGid } from './gid.js';
import { readGmsh } from './gmsh.js';
import { readLsDyna } from './ls-dyna.js';
import { MESH_LIMITS, MeshFile } from './mesh-file.js';
import { readNastran } from './nastran.js';
import { isBinaryStl, readBinaryStl, readTextStl } from './stl.js';

/** Formats are told by their content: Gmsh and GiD share an extension, and the others have several each. */
const TEXT_FORMATS: [mark: RegExp, read: (file: MeshFile, lines: readonly string[]) => void][] = [
  [/^[ \t]*\$MeshFormat/im, readGmsh],
  [/^[ \t]*facet\s+normal/im, readTextStl],
  [/^[ \t]*mesh\b.*\belemtype\b/im, readGid],
  [/^[ \t]*\*(NODE|ELEMENT_SHELL|KEYWORD)\b(?!\s*,)/im, readLsDyna],
  [/^[ \t]*GRID[\s*,]/im, readNastran],
];

/** Throws an `InputError` that names `path` if the bytes are not a surface mesh. */
export function parseMeshFile(path: string, bytes: Buffer): MeshFile {
  const file: MeshFile = new MeshFile(path);
  if (isBinaryStl(bytes)) readBinaryStl(file, bytes);
  else {
    const text = decodeText(bytes);
    const format = TEXT_FORMATS.find(([mark]) => mark.test(text));
    if (!format) file.fail('this is not a complete STL, Gmsh, GiD, Nastran or LS-DYNA mesh; export it as one of these');
    const lines = text.split('\n', MESH_LIMITS.lines + 1);
    if (lines.length > MESH_LIMITS.lines)
      file.fail(`a mesh file may have ${MESH_LIMITS.lines} lines at most`, lines.length);
    format[1](file, lines);
  }
  file.stopOnProblems();
  if (file.faceParts.length === 0) {
    file.fail('the file has no triangles or quadrilaterals; name the file that holds the mesh of the surfaces');
  }
  return file;
}

/** The parts that have faces, in the order of their numbers. */
export function partsOf(file: MeshFile): { number: number; name: string }[] {
  const numbers = [...new Set(file.faceParts)].sort((a, b) => a - b);
  return numbers.map((number) => ({ number, name: file.partNames.get(number) ?? '' }));
}

/** Those parts as one mesh, with quadrilaterals split and vertices welded. Its triangles may still face either way. */
export function meshOfParts(file: MeshFile, parts: readonly number[]): TriangleMesh {
  const wanted = new Set(parts);
  const places: number[] = [];
  file.faceParts.forEach((part, face) => wanted.has(part) && places.push(...splitFace(file, face)));
  file.stopOnProblems();
  const corners = new Float64Array(3 * places.length);
  for (let k = 0; k < corners.length; k++) corners[k] = file.coordinates[3 * places[Math.floor(k / 3)] + (k % 3)];
  return weld(corners);
}

/** Three places among the nodes for each triangle. */
function splitFace(file: MeshFile, face: number): number[] {
  const ids = file.corners.slice(4 * face, 4 * face + (Number.isNaN(file.corners[4 * face + 3]) ? 3 : 4));
  const places = ids.map((id) => file.placeOf(id) ?? -1);
  if (places.includes(-1)) {
    file.report(`this element's node ${ids[places.indexOf(-1)]} is not in the file`, file.faceLines[face]);
    return [];
  }
  if (places.length === 3) return places;
  const [a, b, c, d] = places;
  const span = (from: number, to: number): number =>
    norm(subtract(vectorAt(file.coordinates, from), vectorAt(file.coordinates, to)));
  // The margin keeps rounding from choosing the diagonals of a regular grid.
  return span(b, d) < 0.999 * span(a, c) ? [a, b, d, b, c, d] : [a, b, c, a, c, d];
}
