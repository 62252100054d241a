import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { discard } from '../../../src/files.js';
import type { Executor } from '../../plan/job.js';
import type { PlanModel } from '../../plan/plan-model.js';
import type { RunSettings } from '../../plan/run-settings.js';
import { FILES } from '../folder/manifest.js';
import type { StudyFolder } from '../folder/study-folder.js';
import { recoverArrays } from '../slurm/cluster.js';
import { SlurmExecutor } from '../slurm/slurm-executor.js';
import { LocalPool } from '../workers/local-pool.js';
import { SharedDerivatives } from '../workers/shared-derivatives.js';

export type ExecutorName = 'local' | 'slurm';

interface ExecutorChoice {
  executor?: ExecutorName;
  jobs?: number;
  /** The fingerprints of the plan's models. */
  models: readonly string[];
  run: RunSettings;
  folder?: StudyFolder;
  notify(message: string): void;
}

export function jobsOf({ jobs = availableParallelism() }: { jobs?: number }): number {
  if (!Number.isInteger(jobs) || jobs < 1) throw new RangeError(`jobs is ${jobs}, not a whole number of 1 or more.`);
  return jobs;
}

/** Makes an executor for each model of a study. Close it after them. */
export interface Executors {
  of(model: PlanModel): Executor;
  close(): void;
}

/** Enters in the journal what an earlier driver's Slurm tasks have finished, so read the journal after it. */
export async function openExecutors(choice: ExecutorChoice): Promise<Executors> {
  const { executor = 'local', models, run, folder, notify } = choice;
  if (!['local', 'slurm'].includes(executor)) throw new RangeError(`executor is ${executor}, not local or slurm.`);
  if (executor === 'slurm' && !folder) throw new RangeError('Slurm needs out, a folder that the nodes share.');
  const continuing = executor === 'slurm' ? models : [];
  if (folder) await recoverArrays(folder.path(FILES.slurm), folder.path(FILES.journal), continuing, notify);
  // Only Slurm tasks can still be at work in the runs' folders.
  const tidy = (): void => {
    if (folder && !existsSync(folder.path(FILES.slurm))) discard(folder.path(FILES.work));
  };
  tidy();

  const { timeout, memory, retries, slurm } = run;
  const attempts = { timeout, memory, retries, scratch: folder && resolve(folder.path(FILES.work)) };
  function of({ runner, fingerprint }: PlanModel): Executor {
    const jobs = jobsOf(choice);
    if (executor === 'local') return new SharedDerivatives(new LocalPool(runner, { ...attempts, jobs }), jobs);
    return new SlurmExecutor({
      directory: resolve(folder!.path(FILES.slurm)),
      work: { model: fingerprint, runner, attempts },
      settings: { ...slurm, throttle: choice.jobs ?? slurm.throttle },
      notify,
    });
  }
  return { of, close: tidy };
}
