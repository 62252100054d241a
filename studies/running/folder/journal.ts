import { mayPassNextTime, type Job, type Outcome } from '../../plan/job.js';
import { JournalIndex } from './journal-index.js';
import { answers, hashOf, lineOf, type JournalLine } from './journal-line.js';
import { LineWriter } from './json-lines.js';

export interface Remembered {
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
  find(job: Job): Remembered | undefined {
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
