import { faultOf, outputKey, type Job, type Outcome, type Outputs } from '../../plan/job.js';
import { fingerprintOf } from '../fingerprint.js';
import { parseLine } from './json-lines.js';

/** What was asked of a run, apart from its outputs. */
interface RunKey {
  inputs: number[];
  nearby_inputs?: number[][];
  replay?: number[][];
  /** The fingerprint of a mesh that is not the model's own. */
  mesh?: string;
}

/** One line of the journal. `model` and the run's key find it; `variables` tell the reader which point that was. */
export type JournalLine = { model: string; variables: Record<string, number> } & Pick<Job, 'surveys'> &
  RunKey &
  Outcome;

const keyOf = ({ inputs, nearby, replay, mesh }: Job): RunKey => ({
  inputs,
  nearby_inputs: nearby?.map((job) => job.inputs),
  replay,
  mesh: mesh && fingerprintOf(JSON.stringify(mesh)),
});

export function lineOf(model: string, job: Job, outcome: Outcome): JournalLine {
  return { model, ...keyOf(job), variables: job.variables ?? {}, surveys: job.surveys, ...outcome };
}

function isSound(line: JournalLine): boolean {
  const hasOutcome =
    'failure' in line
      ? typeof line.failure?.reason === 'string'
      : Boolean(line.outputs) &&
        Array.isArray(line.warnings) &&
        line.warnings.every((each) => typeof each === 'string');
  return typeof line.model === 'string' && Array.isArray(line.inputs) && hasOutcome;
}

/** Gives nothing for a torn or damaged line. */
export function readLine(text: string): JournalLine | undefined {
  const line = parseLine<JournalLine>(text);
  return line && isSound(line) ? line : undefined;
}

const NUMBER = new Float64Array(1);
const HALVES = new Int32Array(NUMBER.buffer);

/** Of the numbers' bits: writing them out as text would take much of a long journal's reading time. */
export function hashOf(inputs: readonly number[]): number {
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
  a.mesh === b.mesh &&
  sameJson(a.nearby_inputs, b.nearby_inputs) &&
  sameJson(a.replay, b.replay);

const holds = (outputs: Outputs | undefined, job: Job): boolean =>
  job.outputs.every((request) => {
    const value = outputs?.[outputKey(request)];
    return typeof value === 'number' || typeof value === 'string';
  });

/** Whether the run had the job's inputs, and failed or gave all the outputs that the job asks for. */
export function answers(line: JournalLine, job: Job): boolean {
  if (!isSameRun(line, keyOf(job))) return false;
  // An evaluation makes its own attempt, so that the study's folder keeps its log.
  if (line.surveys && !job.surveys && faultOf(job, line) !== undefined) return false;
  if ('failure' in line) return true;
  const isRead = (key: string): boolean => typeof line.outputs[key] === 'string' || Boolean(line.readings?.[key]);
  if (job.surveys && !(line.survey && job.outputs.map(outputKey).every(isRead))) return false;
  return holds(line.outputs, job) && (job.nearby ?? []).every((each, k) => holds(line.nearby_outputs?.[k], each));
}
