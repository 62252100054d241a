import { parseNumber } from '../../text/numbers.js';
import { ProblemList } from '../../text/problem-list.js';
import { isTypoOf } from '../../text/names.js';
import { quote } from '../../text/wording.js';

export const MESH_LIMITS = { bytes: 250_000_000, lines: 20_000_000, faces: 2_000_000, nodes: 6_000_000 } as const;
/** Past so many, the file is not read to its end. */
const MOST_FAULTS = 20;
/** No program groups the thousands of a mesh. */
const STYLE = { decimalComma: true };

export const readNumber = (field: string): number | undefined => parseNumber(field, STYLE);

/** What a reader finds in a mesh file. Points, lines and solids are left out. */
export class MeshFile {
  /** x, y, z of each node. */
  readonly coordinates: number[] = [];
  /** Four of the file's own node numbers for each face. A triangle's last is NaN. */
  readonly corners: number[] = [];
  readonly faceParts: number[] = [];
  readonly faceLines: (number | undefined)[] = [];
  readonly partNames = new Map<number, string>();
  /** Empty for a format that does not number its nodes. */
  private readonly places = new Map<number, number>();
  private readonly problems: ProblemList;
  private faults = 0;

  constructor(readonly path: string) {
    this.problems = new ProblemList(path, MOST_FAULTS);
  }

  /** For a fault that leaves the rest of the file readable. */
  report(message: string, line?: number): undefined {
    if (++this.faults === MOST_FAULTS) this.fail(`${message} (the rest of the file is not checked)`, line);
    this.problems.add('row', line, message);
  }

  fail(message: string, line = 1): never {
    return this.problems.stop(line, message);
  }

  stopOnProblems(): void {
    this.problems.throwIfAny();
  }

  /** Reports a word that the reader would pass over, if it is one letter from a word that it reads. */
  checkSpelling(word: string, known: readonly string[], line: number): void {
    const meant = known.find((name) => isTypoOf(word, name));
    if (meant) this.report(`${quote(word)} is not known here; did you mean ${meant}?`, line);
  }

  /** The first `count` fields, each of which must be a number. Gives nothing after reporting that one is not. */
  numbers(fields: readonly string[], count: number, line: number): number[] | undefined {
    if (!(fields.length >= count)) return this.report(`expected ${count} numbers, but found ${fields.length}`, line);
    const values: number[] = [];
    for (let place = 0; place < count; place++) {
      const value = readNumber(fields[place]);
      if (value === undefined) return this.report(`expected a number, but found ${quote(fields[place])}`, line);
      values.push(value);
    }
    return values;
  }

  /** Gives its place among the nodes. */
  addVertex([x, y, z]: readonly number[], line?: number): number {
    const count = this.coordinates.push(x, y, z) / 3;
    if (count > MESH_LIMITS.nodes) this.fail(`a mesh file may have ${MESH_LIMITS.nodes} nodes at most`, line);
    return count - 1;
  }

  /** From a node's number and its x, y and z. */
  addNode(fields: readonly string[], line: number): void {
    const values = this.numbers(fields, 4, line);
    if (!values) return;
    if (this.places.has(values[0])) this.report(`node ${values[0]} is defined twice; renumber the mesh`, line);
    else this.places.set(values[0], this.addVertex(values.slice(1), line));
  }

  addFace([a, b, c, d = NaN]: readonly number[], part: number, line?: number): void {
    this.corners.push(a, b, c, d);
    this.faceLines.push(line);
    if (this.faceParts.push(part) > MESH_LIMITS.faces) {
      this.fail(`a mesh file may have ${MESH_LIMITS.faces} triangles and quadrilaterals at most`, line);
    }
  }

  /** Where a face's corner is among the nodes. */
  placeOf(corner: number): number | undefined {
    if (this.places.size > 0) return this.places.get(corner);
    return 3 * corner < this.coordinates.length && corner >= 0 ? corner : undefined;
  }
}

/** A line's words, up to a comment. */
export function wordsOf(text: string): string[] {
  const words = text.trim().split(/\s+/);
  const comment = words.findIndex((word) => word[0] === '#' || word.startsWith('//'));
  return comment < 0 ? words : comment === 0 ? [''] : words.slice(0, comment);
}

/** Cuts a line into columns of these widths. */
export function columnsOf(text: string, widths: readonly number[]): string[] {
  let end = 0;
  return widths.map((width) => text.slice(end, (end += width)).trim());
}

/** Gives a Fortran real, such as 1.5-3 or a blank, its exponent's letter or its 0. */
export const fortranReal = (field: string): string => field.replace(/(?<=[\d.])(?=[+-])/, 'e') || '0';

export const areNumbers = (fields: readonly string[]): boolean =>
  fields.every((field) => readNumber(fortranReal(field)) !== undefined);
