import { MESH_LIMITS, type MeshFile } from '../../mesh/files/mesh-file.js';
import { meshOfParts, parseMeshFile, partsOf } from '../../mesh/files/read-mesh.js';
import { moved, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import type { InputFiles } from '../../text/input-files.js';
import { nameKey } from '../../text/names.js';
import { listOf } from '../../text/wording.js';
import type { MeshSource } from './schema.js';
import { ToolingError } from './values.js';

/** Reads each mesh file of a tooling once. */
export class MeshLibrary {
  private readonly parsed = new Map<string, MeshFile>();

  constructor(readonly files: InputFiles) {}

  /** `key` is where the source stands in the tooling. */
  load(key: string, source: MeshSource): TriangleMesh {
    const absence = this.files.absence(source.file);
    if (absence) throw new ToolingError(`${key}.file`, absence);
    const file =
      this.parsed.get(source.file) ??
      parseMeshFile(this.files.pathOf(source.file), this.files.bytes(source.file, MESH_LIMITS.bytes));
    this.parsed.set(source.file, file);
    const mesh = meshOfParts(file, chosenParts(key, file, source.part));
    if (mesh.triangles.length === 0) throw new ToolingError(`${key}.file`, 'has only elements without area');
    return moved(mesh, source.shift ?? [0, 0, 0], source.scale);
  }
}

function chosenParts(key: string, file: MeshFile, wanted: MeshSource['part']): number[] {
  const parts = partsOf(file);
  const choice = listOf(
    parts.map(({ number, name }) => (name ? `${number} (${name})` : `${number}`)),
    'and',
    40,
  );
  if (wanted === undefined) {
    if (parts.length === 1) return [parts[0].number];
    throw new ToolingError(`${key}.file`, `has several parts; set ${key}.part to one or a list of: ${choice}`);
  }
  return [wanted].flat().flatMap((label) => {
    const named = parts.filter(({ name }) => typeof label === 'string' && nameKey(name) === nameKey(label.trim()));
    const found = named.length > 0 ? named : parts.filter(({ number }) => `${number}` === `${label}`.trim());
    if (found.length === 0)
      throw new ToolingError(`${key}.part`, `${label} is not in ${file.path}, which has: ${choice}`);
    return found.map(({ number }) => number);
  });
}
