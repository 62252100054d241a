// Files of JSON objects, one a line, that only grow. A crash or a full disk can tear a line, and costs only that one.
import { closeSync, existsSync, fdatasyncSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';

const NEWLINE = 10;
const CHUNK_BYTES = 1 << 20;
/** A killed process loses nothing that was written. This bounds how often we also wait for the disk. */
const SYNC_INTERVAL_MS = 1000;

export class LineWriter {
  private readonly descriptor: number;
  private lastSync = -Infinity;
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
    if (performance.now() - this.lastSync < SYNC_INTERVAL_MS) return;
    fdatasyncSync(this.descriptor);
    this.lastSync = performance.now();
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private write(text: string): void {
    const start = this.torn ? '\n' : '';
    this.torn = true;
    writeFileSync(this.descriptor, start + text);
    this.torn = false;
  }
}

function parseObject(text: string): object | undefined {
  try {
    const value = JSON.parse(text);
    return value && typeof value === 'object' ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Follows a file that another process may still be writing, or may not have made yet. */
export class LineReader<Line> {
  private offset = 0;

  constructor(private readonly path: string) {}

  get exists(): boolean {
    return existsSync(this.path);
  }

  /** The whole lines that have not been read yet. */
  *fresh(): Iterable<Line> {
    if (!this.exists) return;
    const descriptor = openSync(this.path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      for (let length = CHUNK_BYTES, atEnd = false; !atEnd;) {
        const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - this.offset)));
        const chunk = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, this.offset));
        atEnd = chunk.length < length;
        if (!chunk.includes(NEWLINE)) length *= 2;
        yield* this.linesOf(chunk);
      }
    } finally {
      closeSync(descriptor);
    }
  }

  private *linesOf(chunk: Buffer): Iterable<Line> {
    for (let start = 0, end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      this.offset += end + 1 - start;
      const line = parseObject(chunk.toString('utf8', start, end));
      if (line) yield line as Line;
    }
  }
}
