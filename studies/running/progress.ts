import { RunError } from '../../src/errors.js';
import { counted, duration, grouped } from '../../src/text/wording.js';

export interface StudyProgress {
  done: number;
  /** Evaluations in all, as far as the method can tell yet. */
  expected: number;
  failed: number;
  reused: number;
  /** Pilots and runs on finer meshes that have been made, if any. `done` leaves them out. */
  mesh_runs?: number;
  /** Null until a run has finished. */
  seconds_left: number | null;
}

export interface MessageGroup {
  /** As the group's first evaluation gave it. */
  message: string;
  /** Of the evaluations that gave it. */
  count: number;
  /** The number of the first, from 1. */
  first_evaluation: number;
}

interface Entry {
  group: MessageGroup;
  lastEvaluation?: number;
}

const NUMBER = /(?<![\p{L}\d_])-?\d+(\.\d+)?(e[+-]?\d+)?/gu;
const KNOWN_MESSAGES = 100;

/** Counts the evaluations that give each message, taking those that differ only in their numbers as one. */
export class MessageGroups {
  private readonly byPattern = new Map<string, Entry>();
  /** A million evaluations may give the same few messages. */
  private readonly byMessage = new Map<string, Entry>();

  /** Evaluations must come in order. */
  add(message: string, evaluation: number): void {
    const entry = this.byMessage.get(message) ?? this.entryFor(message, evaluation);
    if (entry.lastEvaluation !== evaluation) entry.group.count++;
    entry.lastEvaluation = evaluation;
  }

  /** The most frequent first. */
  list(): MessageGroup[] {
    return [...this.byPattern.values()].map(({ group }) => group).sort((a, b) => b.count - a.count);
  }

  private entryFor(message: string, evaluation: number): Entry {
    const pattern = message.replace(NUMBER, '#');
    const entry = this.byPattern.get(pattern) ?? { group: { message, count: 0, first_evaluation: evaluation } };
    this.byPattern.set(pattern, entry);
    if (this.byMessage.size < KNOWN_MESSAGES) this.byMessage.set(message, entry);
    return entry;
  }
}

export function allFailedError(count: number, messages: MessageGroups): RunError {
  const groups = messages.list();
  if (count === 1) return new RunError(`The evaluation failed: ${groups[0].message}`);
  const reasons = groups.map((group) => `\n  ${counted(group.count, 'evaluation')}: ${group.message}`).join('');
  return new RunError(`The first ${counted(count, 'evaluation')} all failed, so the study stopped.${reasons}`);
}

/** Counts a study's evaluations, failures and warnings. Whatever reaches the result is entered in the order of the points. */
export class EvaluationCounter {
  /** Evaluations of finished batches. */
  evaluations = 0;
  /** Those of them that the study's guide made. Its failures stand apart, since no answer rests on it. */
  guided = 0;
  readonly guideFailures = new MessageGroups();
  failed = 0;
  reused = 0;
  readonly failureReasons = new MessageGroups();
  readonly modelWarnings = new MessageGroups();
  private meshRuns?: number;
  private open = { done: 0, failed: 0 };
  /** Of the evaluations' clock, which stands still during mesh runs. */
  private start = performance.now();
  private lastPublished = this.start;

  constructor(
    public expected: number,
    private readonly onProgress: (progress: StudyProgress) => void,
  ) {}

  /** Shows that an evaluation of the running batch has ended. */
  tick(failed: boolean): void {
    this.open = { done: this.open.done + 1, failed: this.open.failed + Number(failed) };
    this.publish();
  }

  tickMesh(): void {
    this.meshRuns = (this.meshRuns ?? 0) + 1;
    this.start += performance.now() - this.lastPublished;
    this.publish();
  }

  closeBatch(count: number, failures: ReadonlyMap<number, string>, isGuide = false): void {
    const reasons = isGuide ? this.guideFailures : this.failureReasons;
    for (const row of Int32Array.from(failures.keys()).sort()) {
      reasons.add(failures.get(row)!, this.evaluations + row + 1);
    }
    this.evaluations += count;
    if (isGuide) this.guided += count;
    else this.failed += failures.size;
    this.open = { done: 0, failed: 0 };
    this.publish();
  }

  /** Throws a `RunError` if there have been at least `least` evaluations, and none has given an answer. */
  stopIfAllFailed(least: number): void {
    if (this.failed === this.evaluations - this.guided && this.failed >= least)
      throw allFailedError(this.failed, this.failureReasons);
  }

  publish(): void {
    this.lastPublished = performance.now();
    const done = this.evaluations + this.open.done;
    const expected = Math.max(this.expected, done);
    const computed = done - this.reused;
    const seconds_left = computed > 0 ? ((performance.now() - this.start) / 1000 / computed) * (expected - done) : null;
    const mesh = this.meshRuns && { mesh_runs: this.meshRuns };
    this.onProgress({
      done,
      expected,
      failed: this.failed + this.open.failed,
      reused: this.reused,
      seconds_left,
      ...mesh,
    });
  }
}

export function progressInWords({ done, expected, failed, mesh_runs, seconds_left }: StudyProgress): string {
  return [
    `${grouped(done)} of ${counted(expected, 'evaluation')}`,
    ...(failed ? [`${grouped(failed)} failed`] : []),
    ...(mesh_runs ? [counted(mesh_runs, 'mesh run')] : []),
    ...(seconds_left ? [`about ${duration(Math.ceil(seconds_left))} left`] : []),
  ].join(', ');
}
