import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { formatProblem, type Problem } from '../errors.js';
import { readBytes, textOf } from './decode.js';
import { closest } from './names.js';

/** Files by their names, in base 64, so that they survive JSON. */
export type StoredFiles = [name: string, content: string][];

/** The files that one of the user's files names. Each is read once, and kept for a study to store. */
export class InputFiles {
  /** By their names as written. */
  readonly contents = new Map<string, Buffer>();
  private readonly messages = new Set<string>();

  /** Relative names start at `folder`. */
  constructor(private readonly folder: string) {}

  /** Reads a user's text file, for the files that it names. Throws an `InputError`. */
  static open(file: string, maxBytes: number): { text: string; files: InputFiles } {
    const { text, warnings } = textOf(file, readBytes(file, maxBytes));
    const files = new InputFiles(dirname(file));
    for (const warning of warnings) files.warn(warning);
    return { text, files };
  }

  static fromStored(stored: StoredFiles): InputFiles {
    const files = new InputFiles('.');
    for (const [name, content] of stored) files.contents.set(name, Buffer.from(content, 'base64'));
    return files;
  }

  stored(): StoredFiles {
    return [...this.contents].map(([name, content]) => [name, content.toString('base64')]);
  }

  get warnings(): string[] {
    return [...this.messages];
  }

  warn(problem: Problem): void {
    this.messages.add(formatProblem(problem));
  }

  /** A name may come from another system, with its backslashes or its way of encoding accents. */
  pathOf(name: string): string {
    const portable = name.trim().replaceAll('\\', '/');
    const spellings = [name, portable, portable.normalize('NFC'), portable.normalize('NFD')];
    const paths = spellings.map((each) => (isAbsolute(each) ? each : join(this.folder, each)));
    return paths.find((path) => existsSync(path)) ?? paths[1];
  }

  /** Says so if there is no such file, for the caller to put at the line that names it. */
  absence(name: string): string | undefined {
    const path = this.pathOf(name);
    if (this.contents.has(name)) return undefined;
    if (existsSync(path)) return statSync(path).isDirectory() ? `${path} is a folder; name a file in it` : undefined;
    const near = closest(basename(path), namesInFolder(dirname(path)));
    const advice = near ? `did you mean ${near}?` : 'a path starts at the folder of the file that holds it';
    return `there is no file ${path}; ${advice}`;
  }

  /** Throws an `InputError`, as `text` does. */
  bytes(name: string, maxBytes?: number): Buffer {
    if (!this.contents.has(name)) this.contents.set(name, readBytes(this.pathOf(name), maxBytes));
    return this.contents.get(name)!;
  }

  text(name: string, maxBytes?: number): string {
    const { text, warnings } = textOf(this.pathOf(name), this.bytes(name, maxBytes));
    for (const warning of warnings) this.warn(warning);
    return text;
  }
}

function namesInFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
