// Files of JSON objects, one a line, that only grow. A crash or a full disk can tear a line, and costs only that one.
import { closeSync, existsSync, fdatasyncSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';

const NEWLINE = 10;
const CHUNK_BYTES = 1 << 20;
/** A killed process loses nothing that was written. A power cut loses no more than this. */
const SYNC_INTERVAL_MS = 1000;

export class LineWriter {
  private readonly descriptor: number;
  private lastSync = -Infinity;
  private pendingSync?: NodeJS.Timeout;
  private torn: boolean;

  constructor(path: string) {
    this.descriptor = openSync(path, 'a+');
    const { size } = fstatSync(this.descriptor);
    const last = Buffer.of(NEWLINE);
    if (size > 0) readSync(this.descriptor, last, 0, 1, size - 1);
    this.torn = last[0] !== NEWLINE;
    if (this.torn) this.write('');
  }

  append(value: object): void {
    this.write(`${JSON.stringify(value)}\n`);
    const wait = this.lastSync + SYNC_INTERVAL_MS - performance.now();
    if (wait <= 0) this.sync();
    else this.pendingSync ??= setTimeout(() => this.trySync(), wait).unref();
  }

  close(): void {
    if (this.pendingSync) this.trySync();
    closeSync(this.descriptor);
  }

  private sync(): void {
    clearTimeout(this.pendingSync);
    this.pendingSync = undefined;
    fdatasyncSync(this.descriptor);
    this.lastSync = performance.now();
  }

  private trySync(): void {
    try {
      this.sync();
    } catch {
      // The next line that is appended tries again, and reports it.
    }
  }

  private write(text: string): void {
    const start = this.torn ? '\n' : '';
    this.torn = true;
    writeFileSync(this.descriptor, start + text);
    this.torn = false;
  }
}

/** Gives nothing for a damaged line. */
export function parseLine<Line>(text: string): Line | undefined {
  try {
    const value = JSON.parse(text);
    return value && typeof value === 'object' ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A whole line, between `start` and `end` of some bytes that the next line may overwrite. */
export interface RawLine {
  bytes: Buffer;
  start: number;
  end: number;
  /** Where it starts in the file. */
  offset: number;
}

/** Follows a file that another process may still be writing, or may not have made yet. */
export class LineReader<Line> {
  private offset = 0;

  constructor(private readonly path: string) {}

  get exists(): boolean {
    return existsSync(this.path);
  }

  /** The sound lines that have not been read yet. */
  *fresh(): Iterable<Line> {
    for (const { bytes, start, end } of this.unparsed()) {
      const line = parseLine<Line>(bytes.toString('utf8', start, end));
      if (line) yield line;
    }
  }

  /** The whole lines that have not been read yet, sound or not. */
  *unparsed(): Iterable<RawLine> {
    if (!this.exists) return;
    const descriptor = openSync(this.path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      let buffer = Buffer.allocUnsafe(Math.max(0, Math.min(CHUNK_BYTES, size - this.offset)));
      for (let atEnd = buffer.length === 0; !atEnd;) {
        const bytes = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, this.offset));
        atEnd = bytes.length < buffer.length || this.offset + bytes.length >= size;
        if (!atEnd && !bytes.includes(NEWLINE)) buffer = Buffer.allocUnsafe(2 * buffer.length);
        for (let start = 0, end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
          const { offset } = this;
          this.offset += end + 1 - start;
          yield { bytes, start, end, offset };
        }
      }
    } finally {
      closeSync(descriptor);
    }
  }
}
