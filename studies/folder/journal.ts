import { closeSync, fdatasyncSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { mayPassNextTime, outputKey, type Job, type Outcome, type Outputs } from '../models/runner.js';

const NEWLINE = 10;
/** A killed process loses nothing that was written. This bounds how often we also wait for the disk. */
const SYNC_INTERVAL_MS = 1000;

/** What was asked of a run, apart from its outputs. */
interface RunKey {
  inputs: number[];
  nearby_inputs?: number[][];
  replay?: number[][];
}

/** One line of the journal. `model` and the run's key find it; `variables` tell the reader which point that was. */
export type JournalLine = { model: string; variables: Record<string, number> } & RunKey & Outcome;

const keyOf = ({ inputs, nearby, replay }: Job): RunKey => ({
  inputs,
  nearby_inputs: nearby?.map((job) => job.inputs),
  replay,
});

const keyText = ({ inputs, nearby_inputs, replay }: RunKey): string => JSON.stringify([inputs, nearby_inputs, replay]);

const holds = (outputs: Outputs | undefined, job: Job): boolean =>
  job.outputs.every((request) => outputs?.[outputKey(request)] !== undefined);

export interface Remembered {
  outcome: Outcome;
  /** Whether it comes from before this run of the study. */
  earlier: boolean;
}

function parseLine(text: string): JournalLine | undefined {
  try {
    const line = JSON.parse(text);
    const hasOutcome = typeof line.failure?.reason === 'string' || (line.outputs && Array.isArray(line.warnings));
    return typeof line.model === 'string' && Array.isArray(line.inputs) && hasOutcome ? line : undefined;
  } catch {
    return undefined;
  }
}

/** Passes over lines that a crash or a full disk has torn. */
function* readLines(content: Buffer): Iterable<JournalLine> {
  for (let start = 0; start < content.length;) {
    const found = content.indexOf(NEWLINE, start);
    const end = found < 0 ? content.length : found;
    const line = parseLine(content.toString('utf8', start, end));
    if (line) yield line;
    start = end + 1;
  }
}

/** Every run of one model, by its exact inputs. The file only grows, and keeps the runs of other models too. */
export class Journal {
  /** Lines that belong to another deck, other settings or another version of the solver. */
  foreignLines = 0;
  private readonly known = new Map<string, Remembered[]>();
  private readonly descriptor?: number;
  private lastSync = -Infinity;

  /** Without a path, it remembers only in memory. */
  constructor(
    private readonly model: string,
    path?: string,
  ) {
    if (path === undefined) return;
    this.descriptor = openSync(path, 'a');
    const content = readFileSync(path);
    if (content.length > 0 && content.at(-1) !== NEWLINE) writeFileSync(this.descriptor, '\n');
    for (const line of readLines(content)) {
      if (line.model !== model) this.foreignLines++;
      else if (!mayPassNextTime(line)) this.remember(line, { outcome: line, earlier: true });
    }
  }

  get isEmpty(): boolean {
    return this.known.size === 0;
  }

  /** A run with these inputs that failed, or that has all the outputs which the job asks for. */
  find(job: Job): Remembered | undefined {
    const { nearby = [] } = job;
    const answers = ({ outcome }: Remembered): boolean =>
      'failure' in outcome ||
      (holds(outcome.outputs, job) && nearby.every((each, k) => holds(outcome.nearby_outputs?.[k], each)));
    return this.known.get(keyText(keyOf(job)))?.find(answers);
  }

  record(job: Job, variables: Record<string, number>, outcome: Outcome): void {
    this.remember(keyOf(job), { outcome, earlier: false });
    if (this.descriptor === undefined) return;
    const line: JournalLine = { model: this.model, ...keyOf(job), variables, ...outcome };
    writeFileSync(this.descriptor, `${JSON.stringify(line)}\n`);
    if (performance.now() - this.lastSync < SYNC_INTERVAL_MS) return;
    fdatasyncSync(this.descriptor);
    this.lastSync = performance.now();
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private remember(asked: RunKey, run: Remembered): void {
    const key = keyText(asked);
    this.known.set(key, [...(this.known.get(key) ?? []), run]);
  }
}
