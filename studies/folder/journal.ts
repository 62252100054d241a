import { mayPassNextTime, outputKey, type Job, type Outcome, type Outputs } from '../models/runner.js';
import { LineReader, LineWriter } from './json-lines.js';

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

const NUMBER = new Float64Array(1);
const HALVES = new Int32Array(NUMBER.buffer);

/** Of the numbers' bits: writing them out as text would take much of a long journal's reading time. */
function hashOf(inputs: readonly number[]): number {
  let hash = 0;
  for (const value of inputs) {
    // JSON has no negative zero, and adding zero removes it.
    NUMBER[0] = value + 0;
    hash = Math.imul(Math.imul(hash ^ HALVES[0], 0x9e3779b1) ^ HALVES[1], 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash >> 1;
}

const sameJson = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

const isSameRun = (a: RunKey, b: RunKey): boolean =>
  a.inputs.length === b.inputs.length &&
  a.inputs.every((value, k) => value === b.inputs[k]) &&
  sameJson(a.nearby_inputs, b.nearby_inputs) &&
  sameJson(a.replay, b.replay);

const holds = (outputs: Outputs | undefined, job: Job): boolean =>
  job.outputs.every((request) => outputs?.[outputKey(request)] !== undefined);

export interface Remembered {
  key: RunKey;
  outcome: Outcome;
  /** Whether it comes from before this run of the study. */
  earlier: boolean;
}

function isJournalLine(line: JournalLine): boolean {
  const hasOutcome =
    'failure' in line
      ? typeof line.failure?.reason === 'string'
      : Boolean(line.outputs) && Array.isArray(line.warnings);
  return typeof line.model === 'string' && Array.isArray(line.inputs) && hasOutcome;
}

/** Every run of one model, by its exact inputs. The file only grows, and keeps the runs of other models too. */
export class Journal {
  private readonly linesByModel = new Map<string, number>();
  private readonly known = new Map<number, Remembered[]>();
  private readonly file?: LineWriter;

  /** Without a path, it remembers only in memory. */
  constructor(
    private readonly model: string,
    path?: string,
  ) {
    if (path === undefined) return;
    this.file = new LineWriter(path);
    for (const line of new LineReader<JournalLine>(path).fresh()) {
      if (!isJournalLine(line)) continue;
      this.linesByModel.set(line.model, (this.linesByModel.get(line.model) ?? 0) + 1);
      if (line.model === model && !mayPassNextTime(line) && !('tainted' in line))
        this.remember({ key: line, outcome: line, earlier: true });
    }
  }

  /** How many lines it found that belong to other models: another deck, other settings or another solver. */
  linesApartFrom(models: readonly string[]): number {
    return [...this.linesByModel].reduce((sum, [model, lines]) => (models.includes(model) ? sum : sum + lines), 0);
  }

  /** A run with these inputs that failed, or that has all the outputs which the job asks for. */
  find(job: Job): Remembered | undefined {
    const { nearby = [] } = job;
    const answers = ({ outcome }: Remembered): boolean =>
      'failure' in outcome ||
      (holds(outcome.outputs, job) && nearby.every((each, k) => holds(outcome.nearby_outputs?.[k], each)));
    const key = keyOf(job);
    return this.known.get(hashOf(job.inputs))?.find((run) => isSameRun(run.key, key) && answers(run));
  }

  record(job: Job, outcome: Outcome): void {
    const { variables = {} } = job;
    this.remember({ key: keyOf(job), outcome, earlier: false });
    this.file?.append({ model: this.model, ...keyOf(job), variables, ...outcome } satisfies JournalLine);
  }

  close(): void {
    this.file?.close();
  }

  private remember(run: Remembered): void {
    const hash = hashOf(run.key.inputs);
    if (!this.known.get(hash)?.push(run)) this.known.set(hash, [run]);
  }
}
