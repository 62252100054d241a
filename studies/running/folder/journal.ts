import { closeSync, openSync, readSync } from 'node:fs';
import { mayPassNextTime, type Job, type Outcome } from '../../plan/job.js';
import { answers, hashOf, lineOf, readLine, type JournalLine } from './journal-line.js';
import { LineReader, LineWriter, parseLine, type RawLine } from './json-lines.js';

interface JournalMatch {
  outcome: Outcome;
  /** Whether it comes from before this run of the study. */
  earlier: boolean;
}

const isFinal = (line: JournalLine): boolean => !mayPassNextTime(line) && !('tainted' in line);

/** Every run of one model, by its exact inputs. The file only grows, and keeps the runs of other models too. */
export class Journal {
  private readonly file?: LineWriter;
  private readonly earlier?: JournalIndex;
  /** By the hash of their inputs. */
  private readonly recent = new Map<number, JournalLine[]>();

  /** Without a path, it remembers only in memory. */
  constructor(
    private readonly model: string,
    path?: string,
  ) {
    if (path === undefined) return;
    this.file = new LineWriter(path);
    this.earlier = new JournalIndex(path, model);
  }

  /** A run with these inputs that failed, or that has all the outputs which the job asks for. */
  find(job: Job): JournalMatch | undefined {
    const earlier = this.earlier?.find(job.inputs, (line) => isFinal(line) && answers(line, job));
    if (earlier) return { outcome: earlier, earlier: true };
    const outcome = this.recent.get(hashOf(job.inputs))?.find((line) => answers(line, job));
    return outcome && { outcome, earlier: false };
  }

  record(job: Job, outcome: Outcome): void {
    const [hash, line] = [hashOf(job.inputs), lineOf(this.model, job, outcome)];
    if (!this.recent.get(hash)?.push(line)) this.recent.set(hash, [line]);
    this.file?.append(line);
  }

  close(): void {
    this.earlier?.close();
    this.file?.close();
  }
}

const END_OF_LIST = ']'.charCodeAt(0);
/** Runs are asked for nearly in the order in which they were written. */
const READ_AHEAD_BYTES = 1 << 15;

const wholeOf = ({ bytes, start, end }: RawLine): JournalLine | undefined =>
  readLine(bytes.toString('utf8', start, end));

type Head = Pick<JournalLine, 'model' | 'inputs'>;

/** A line starts with these, unless it was edited. They say nothing of whether the rest of it is sound. */
function headOf(line: RawLine): Head | undefined {
  const { bytes, start, end } = line;
  const close = bytes.indexOf(END_OF_LIST, start);
  const head = close < end ? parseLine<Head>(`${bytes.toString('latin1', start, close + 1)}}`) : undefined;
  return typeof head?.model === 'string' && Array.isArray(head.inputs) ? head : wholeOf(line);
}

/**
 * Where the lines lie that one model had in the file when it was opened. A line is parsed only when its inputs are asked
 * for, so a long journal takes little memory, and the lines of other models next to no time.
 */
class JournalIndex {
  /** By the hash of their inputs: an offset and a length for each line. */
  private readonly places = new Map<number, number[]>();
  private readonly descriptor: number;
  private readonly window = { bytes: Buffer.alloc(0), offset: 0, length: 0 };

  constructor(path: string, model: string) {
    for (const line of new LineReader(path).unparsed()) {
      const head = headOf(line);
      if (head?.model !== model) continue;
      const [hash, length] = [hashOf(head.inputs), line.end - line.start];
      if (!this.places.get(hash)?.push(line.offset, length)) this.places.set(hash, [line.offset, length]);
    }
    this.descriptor = openSync(path, 'r');
  }

  /** The first sound line that may have these inputs, and that passes the test. */
  find(inputs: readonly number[], test: (line: JournalLine) => boolean): JournalLine | undefined {
    const places = this.places.get(hashOf(inputs)) ?? [];
    for (let k = 0; k < places.length; k += 2) {
      const line = readLine(this.textAt(places[k], places[k + 1]));
      if (line && test(line)) return line;
    }
    return undefined;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private textAt(offset: number, length: number): string {
    const { window } = this;
    if (offset < window.offset || offset + length > window.offset + window.length) {
      const wanted = length + READ_AHEAD_BYTES;
      if (window.bytes.length < wanted) window.bytes = Buffer.alloc(2 * wanted);
      window.length = readSync(this.descriptor, window.bytes, 0, wanted, offset);
      window.offset = offset;
    }
    const start = offset - window.offset;
    return window.bytes.toString('utf8', start, Math.min(start + length, window.length));
  }
}

/** How many runs in the file belong to other models: another deck, other settings or another solver. */
export function runsApartFrom(path: string, models: readonly string[]): number {
  let count = 0;
  for (const line of new LineReader(path).unparsed()) {
    const head = headOf(line);
    if (head && !models.includes(head.model) && wholeOf(line)) count++;
  }
  return count;
}
