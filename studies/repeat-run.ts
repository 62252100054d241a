import { resolve } from 'node:path';
import { discard } from '../src/files.js';
import { faultOf, outputKey, type Outputs } from './plan/job.js';
import { readFailedRun } from './running/folder/failed-runs.js';
import { runOnce } from './running/workers/local-pool.js';

export interface RepeatedRun {
  evaluation: number;
  status: 'completed' | 'failed';
  variables: Record<string, number>;
  /** What the plan's formulas read of the model: a number, or the reason that there is none. */
  outputs: Outputs;
  warnings: string[];
  /** If it failed again. */
  failure?: string;
  log?: string;
}

/** Runs an evaluation that a study has kept in `failed/` once more, on this machine. Throws an `InputError`. */
export async function repeatRun(directory: string): Promise<RepeatedRun> {
  const { evaluation, job, runner, limits } = readFailedRun(directory);
  const scratch = resolve(directory, 'repeat');
  discard(scratch);
  const outcome = await runOnce(runner, job, { ...limits, scratch });
  const failure = faultOf(job, outcome);
  if (failure === undefined) discard(scratch);
  const answer = 'failure' in outcome ? undefined : outcome;
  return {
    evaluation,
    status: failure === undefined ? 'completed' : 'failed',
    variables: job.variables ?? {},
    outputs: Object.fromEntries(answer ? job.outputs.map(outputKey).map((key) => [key, answer.outputs[key]]) : []),
    warnings: answer?.warnings ?? [],
    failure,
    log: outcome.remains?.log,
  };
}

export function summarizeRepeat({ evaluation, variables, outputs, log }: RepeatedRun): string {
  const lines = (values: object): string[] => Object.entries(values).map(([name, value]) => `  ${name} = ${value}`);
  const ending = log === undefined ? ['It gave an answer this time:', ...lines(outputs)] : ['It failed again.', log];
  return [`Evaluation ${evaluation}, at`, ...lines(variables), ...ending].join('\n').trimEnd();
}
