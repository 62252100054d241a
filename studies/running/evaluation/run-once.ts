import type { Job, Outcome, RunnerSetup } from '../../plan/job.js';
import { LocalPool, type AttemptSettings } from './local-pool.js';

/** One attempt at one job, in a worker of its own. */
export async function runOnce(
  setup: RunnerSetup,
  job: Job,
  settings: Omit<AttemptSettings, 'retries'>,
): Promise<Outcome> {
  const pool = new LocalPool(setup, { ...settings, jobs: 1, retries: 0 });
  const outcomes: Outcome[] = [];
  await pool.run([job], (_, outcome) => outcomes.push(outcome)).finally(() => pool.close());
  return outcomes[0];
}
