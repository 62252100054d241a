import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';

/** A file that appears whole or not at all: it is written beside its place, and then moved there. */
export class AtomicFile {
  private descriptor?: number;

  constructor(private readonly path: string) {
    this.descriptor = openSync(`${path}.partial`, 'w');
  }

  append(content: string | Uint8Array): void {
    writeFileSync(this.descriptor!, content);
  }

  commit(): void {
    fsyncSync(this.descriptor!);
    this.release();
    renameSync(`${this.path}.partial`, this.path);
  }

  /** Without a commit, this leaves the earlier file as it was. */
  close(): void {
    this.release();
    rmSync(`${this.path}.partial`, { force: true });
  }

  private release(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

export function writeAtomically(path: string, content: string | Uint8Array): void {
  const file = new AtomicFile(path);
  try {
    file.append(content);
    file.commit();
  } finally {
    file.close();
  }
}

export function writeJson(path: string, value: unknown): void {
  writeAtomically(path, `${JSON.stringify(value, null, 2)}\n`);
}

/** Gives nothing for a file that is missing or is not JSON. */
export function readJson<T>(path: string): T | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) ?? undefined;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof SyntaxError || code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}
