import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Model } from '../../model/model.js';

const BUFFERED_CHARACTERS = 1 << 16;

/** A file that is written line by line, with little of it in memory. */
export class TextFile {
  private readonly descriptor: number;
  private pending = '';

  constructor(path: string) {
    this.descriptor = openSync(path, 'w');
  }

  line(text = ''): void {
    this.pending += `${text}\n`;
    if (this.pending.length > BUFFERED_CHARACTERS) this.flush();
  }

  flush(): void {
    const text = this.pending;
    this.pending = '';
    writeFileSync(this.descriptor, text);
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }
}

export function writeLines(path: string, write: (file: TextFile) => void): void {
  const file = new TextFile(path);
  try {
    write(file);
  } finally {
    file.close();
  }
}

/** A file of numbers in columns, with OUTPUT_PRECISION significant digits. */
export class NumberFile extends TextFile {
  constructor(
    path: string,
    protected readonly model: Model,
  ) {
    super(path);
  }

  /** As C's %e writes it. */
  protected number(value: number): string {
    const text = value.toExponential(this.model.outputPrecision - 1);
    return text.at(-3) === 'e' ? `${text.slice(0, -1)}0${text.at(-1)}` : text;
  }

  protected row(label: number | string, values: Iterable<number | string>): void {
    const width = this.model.outputPrecision + 7;
    let row = `${label}`.padStart(9);
    for (const value of values) row += ` ${(typeof value === 'string' ? value : this.number(value)).padStart(width)}`;
    this.line(row);
  }
}

/** Enough digits to tell any two steps apart, without the noise of the last ones. */
export const timeText = (time: number): string => `${Number(time.toPrecision(12))}`;

/** A user's text on one line, so that it cannot pass for a line of the file's own. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

/** A user's name as one word. */
export const oneWord = (name: string): string => name.replace(/[^\p{L}\p{M}\p{N}_.+-]/gu, '_');
