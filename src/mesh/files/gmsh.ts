// Gmsh's text formats 2.2 and 4.1. A part is a physical surface, or a plain surface where the file has no physical ones.
import { wordsOf, type MeshFile } from './mesh-file.js';

/** The corners of each type of surface element; those of second order list their corners first. */
const CORNERS: Record<number, number | undefined> = { 2: 3, 9: 3, 3: 4, 10: 4, 16: 4 };

/** Steps through the lines of one `$Name` ... `$EndName` section. */
class Section {
  /** The number of the line that was read last. */
  line: number;
  private readonly end: number;

  constructor(
    readonly file: MeshFile,
    private readonly lines: readonly string[],
    private readonly name: string,
  ) {
    const [start, end] = [name, `End${name}`].map((word) => new RegExp(`^\\s*\\$${word}\\s*(#|//|$)`, 'i'));
    this.line = lines.findIndex((text) => start.test(text)) + 1;
    this.end = lines.findIndex((text) => end.test(text));
  }

  get exists(): boolean {
    return this.line > 0;
  }

  require(): void {
    if (!this.exists) this.file.fail(`the $${this.name} section is missing; export the mesh again`);
  }

  /** Of the next line that is neither empty nor a comment. */
  text(): string {
    while (this.line < this.end && /^\s*(#|\/\/|$)/.test(this.lines[this.line])) this.line++;
    if (this.line >= this.end) {
      this.file.fail(`the $${this.name} section is cut short; export the mesh again`, this.line || undefined);
    }
    return this.lines[this.line++];
  }

  words(): string[] {
    return wordsOf(this.text());
  }

  /** The next line, which must hold at least `count` numbers. */
  row(count: number): number[] | undefined {
    const words = this.words();
    return this.file.numbers(words, Math.max(count, words.length), this.line);
  }

  /** A row that the reading of the rest depends on. */
  numbers(count = 1): number[] {
    const row = this.row(count);
    if (!row) this.file.stopOnProblems();
    return row!;
  }

  /** Rows beyond those that the section counts would be lost. */
  finish(): void {
    const extra = this.lines.slice(this.line, this.end).findIndex((text) => wordsOf(text)[0] !== '');
    if (extra >= 0)
      this.file.report(`$${this.name} has more rows than it counts; correct its count`, this.line + extra + 1);
  }

  addFace(type: number, nodes: number[], parts: readonly number[]): void {
    const corners = CORNERS[type];
    if (!corners) return;
    if (nodes.length < corners) return this.file.report(`this element needs ${corners} nodes`, this.line);
    for (const part of parts) this.file.addFace(nodes.slice(0, corners), part, this.line);
  }
}

export function readGmsh(file: MeshFile, lines: readonly string[]): void {
  const section = (name: string): Section => new Section(file, lines, name);
  const format = section('MeshFormat');
  const [version, binary] = format.numbers(2);
  if (binary || (Math.floor(version) !== 2 && version !== 4.1)) {
    file.fail(
      'only the text formats 2.2 and 4.1 of Gmsh can be read; save with -format msh41 and without -bin',
      format.line,
    );
  }
  readNames(section('PhysicalNames'));
  const [nodes, elements] = [section('Nodes'), section('Elements')];
  for (const each of [nodes, elements]) each.require();
  if (version < 4) readVersion2(nodes, elements);
  else readVersion4(nodes, elements, physicalSurfaces(section('Entities')));
  elements.finish();
}

function readNames(names: Section): void {
  for (let count = names.exists ? names.numbers()[0] : 0; count > 0; count--) {
    const [dimension, tag, ...name] = names.text().trim().split(/\s+/);
    if (dimension === '2')
      names.file.partNames.set(Number(tag), (/"(.*)"/.exec(name.join(' '))?.[1] ?? name.join(' ')).trim());
  }
}

function readVersion2(nodes: Section, elements: Section): void {
  for (let [count] = nodes.numbers(); count > 0; count--) nodes.file.addNode(nodes.words(), nodes.line);
  for (let [count] = elements.numbers(); count > 0; count--) {
    const [, type, tagCount, ...rest] = elements.row(4) ?? [];
    const [physical, surface] = rest.splice(0, tagCount);
    elements.addFace(type, rest, [physical || surface || 1]);
  }
}

function physicalSurfaces(entities: Section): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const [points, curves, surfaces] = entities.exists ? entities.numbers(4) : [0, 0, 0];
  for (let count = points + curves; count > 0; count--) entities.words();
  for (let count = surfaces; count > 0; count--) {
    const row = entities.numbers(8);
    if (row[7] > 0) groups.set(row[0], row.slice(8, 8 + row[7]).map(Math.abs));
  }
  return groups;
}

function readVersion4(nodes: Section, elements: Section, groups: Map<number, number[]>): void {
  for (let [blocks] = nodes.numbers(4); blocks > 0; blocks--) {
    const tags: number[] = [];
    for (let count = nodes.numbers(4)[3]; count > 0; count--) tags.push(nodes.numbers()[0]);
    for (const tag of tags) nodes.file.addNode([`${tag}`, ...nodes.words()], nodes.line);
  }
  for (let [blocks] = elements.numbers(4); blocks > 0; blocks--) {
    const [, surface, type, size] = elements.numbers(4);
    const parts = groups.get(surface) ?? [groups.size > 0 ? 0 : surface];
    for (let count = size; count > 0; count--) {
      const row = elements.row(2);
      if (row) elements.addFace(type, row.slice(1), parts);
    }
  }
}
