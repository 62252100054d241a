import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { MeshFile } from '../mesh/files/mesh-file.js';
import { meshOfParts, parseMeshFile, partsOf } from '../mesh/files/read-mesh.js';
import { moved } from '../mesh/transform.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { readBytes } from '../text/decode.js';
import type { MeshSource } from './schema.js';
import { ToolingError } from './tooling-error.js';

/** Reads each mesh file of a tooling once. */
export class MeshLibrary {
  readonly files = new Map<string, MeshFile>();

  /** Paths are relative to `folder`. `contents` gathers the files by their names in the tooling, and may bring some. */
  constructor(
    private readonly folder: string,
    readonly contents = new Map<string, Buffer>(),
  ) {}

  /** `key` is where the source stands in the tooling. */
  load(key: string, source: MeshSource): TriangleMesh {
    const path = isAbsolute(source.file) ? source.file : join(this.folder, source.file);
    if (!this.contents.has(source.file)) {
      if (!existsSync(path)) throw new ToolingError(`${key}.file`, `${path} does not exist; check the path`);
      this.contents.set(source.file, readBytes(path));
    }
    const file = this.files.get(path) ?? parseMeshFile(path, this.contents.get(source.file)!);
    this.files.set(path, file);
    const mesh = meshOfParts(file, chosenParts(key, file, source.part));
    if (mesh.triangles.length === 0) throw new ToolingError(`${key}.file`, 'has only elements without area');
    return moved(mesh, source.shift ?? [0, 0, 0], source.scale);
  }
}

function chosenParts(key: string, file: MeshFile, wanted: MeshSource['part']): number[] {
  const parts = partsOf(file);
  const choice = parts.map(({ number, name }) => (name ? `${number} (${name})` : number)).join(', ');
  if (wanted === undefined) {
    if (parts.length === 1) return [parts[0].number];
    throw new ToolingError(`${key}.file`, `has several parts; set ${key}.part to one or a list of: ${choice}`);
  }
  return [wanted].flat().flatMap((label) => {
    const named = parts.filter(({ name }) => typeof label === 'string' && name.toLowerCase() === label.toLowerCase());
    const found = named.length > 0 ? named : parts.filter(({ number }) => `${number}` === `${label}`);
    if (found.length === 0)
      throw new ToolingError(`${key}.part`, `${label} is not in ${file.path}, which has: ${choice}`);
    return found.map(({ number }) => number);
  });
}
