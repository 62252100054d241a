import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** A file that the program reads where it lies, so that an edit would reach a running study. */
export interface WatchedFile {
  /** As the plan gives it. */
  name: string;
  path: string;
  digest: string;
  /** Spares reading the file again while it is untouched. */
  stamp: string;
}

function stampOf(path: string): string {
  const stat = statSync(path, { throwIfNoEntry: false });
  return stat ? `${stat.size} ${stat.mtimeMs}` : 'missing';
}

function digestOf(path: string): string {
  const hash = createHash('sha256');
  const chunk = Buffer.allocUnsafe(1 << 20);
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch {
    // A licensed program may be run but not read.
    return stampOf(path);
  }
  for (let length; (length = readSync(descriptor, chunk)) > 0;) hash.update(chunk.subarray(0, length));
  closeSync(descriptor);
  return hash.digest('hex');
}

export function watch(name: string, path: string): WatchedFile {
  return { name, path, stamp: stampOf(path), digest: digestOf(path) };
}

export function hasChanged(file: WatchedFile): boolean {
  const stamp = stampOf(file.path);
  if (stamp === file.stamp) return false;
  if (digestOf(file.path) !== file.digest) return true;
  file.stamp = stamp;
  return false;
}
