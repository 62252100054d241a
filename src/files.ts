import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { constants } from 'node:os';
import { InputError, RunError } from './errors.js';

const DISK_FULL: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'a file has reached the size limit',
};

/** Puts a write that failed for lack of space in the user's words. Gives any other error back. */
export function explainFullDisk(error: unknown, directory = '.'): unknown {
  const { code = '', errno } = (error ?? {}) as NodeJS.ErrnoException;
  // Node 20 has no name for a used-up quota.
  const cause = DISK_FULL[errno === -constants.errno.EDQUOT ? 'EDQUOT' : code];
  if (!cause) return error;
  return new RunError(`${directory}: ${cause}; make room, and the same command goes on from the runs in the journal`);
}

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

/** Removes what is no longer needed. Where that fails, as it may on a network disk, only some space is lost. */
export function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The next run of the study tries again.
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

/** Throws an `InputError` where a folder for `purpose` is wanted, and a file is there. */
export function refuseFile(path: string, purpose: string): void {
  if (existsSync(path) && !statSync(path).isDirectory())
    throw new InputError([{ file: path, message: `this is a file; name a folder for ${purpose}` }]);
}
