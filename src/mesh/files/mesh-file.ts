import { InputError } from '../../errors.js';
import type { Vec3 } from '../triangle-mesh.js';

/** A triangle or a quadrilateral, by the file's own node numbers. */
export interface Face {
  nodes: number[];
  part: number;
  line?: number;
}

/** What a reader finds in a mesh file. Points, lines and solids are left out. */
export class MeshFile {
  readonly points = new Map<number, Vec3>();
  readonly faces: Face[] = [];
  readonly partNames = new Map<number, string>();

  constructor(readonly path: string) {}

  fail(message: string, line?: number): never {
    throw new InputError([{ file: this.path, line, message }]);
  }

  /** The first `count` fields, each of which must be a number. */
  numbers(fields: readonly string[], count: number, line: number): number[] {
    if (!(fields.length >= count)) this.fail(`expected ${count} numbers, but found ${fields.length}`, line);
    return fields.slice(0, count).map((field) => {
      const value = field === '' ? NaN : Number(field);
      return Number.isFinite(value) ? value : this.fail(`expected a number, but found '${field.slice(0, 40)}'`, line);
    });
  }

  /** From a node's number and its x, y and z. */
  addPoint([label, ...place]: readonly string[], line: number): void {
    const [[id], [x, y, z]] = [this.numbers([label], 1, line), this.numbers(place, 3, line)];
    if (this.points.has(id)) this.fail(`node ${id} is defined twice; renumber the mesh`, line);
    this.points.set(id, [x, y, z]);
  }
}

export const wordsOf = (text: string): string[] => text.trim().split(/\s+/);

/** Cuts a line into columns of these widths. */
export function columnsOf(text: string, widths: readonly number[]): string[] {
  let end = 0;
  return widths.map((width) => text.slice(end, (end += width)).trim());
}

/** Spells a Fortran real, such as 1.5D3, 1.5-3 or a blank, as JavaScript reads it. */
export const fortranReal = (field: string): string => field.replace(/(?<=[\d.])(?:d|(?=[+-]))/i, 'e') || '0';
