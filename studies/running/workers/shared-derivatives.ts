import type { Executor, Job, Outcome, RunOutput } from '../../plan/job.js';

function partsOf(job: Job, workers: number): Job[] {
  const derivatives = job.nearby?.length ?? 0;
  // The longest part sets the time, so more parts than it takes to shorten that would only repeat the base run.
  const size = Math.ceil(derivatives / workers);
  if (size === derivatives) return [job];
  return Array.from({ length: Math.ceil(derivatives / size) }, (_, part) => ({
    ...job,
    follows: [part * size, (part + 1) * size],
  }));
}

/** What one run of the whole job would have given. */
function joined(parts: readonly Outcome[]): Outcome {
  const seconds = Math.max(...parts.map((part) => part.seconds));
  const failed = parts.filter((part) => 'failure' in part);
  // A whole run builds all its models before it solves.
  if (failed.length > 0) return { ...(failed.find(({ failure }) => failure.kind === 'input') ?? failed[0]), seconds };
  const [first, ...others] = parts as readonly RunOutput[];
  const further = others.flatMap(({ warnings }) => warnings.filter((warning) => !first.warnings.includes(warning)));
  return {
    ...first,
    warnings: [...first.warnings, ...further],
    nearby_outputs: [first, ...others].flatMap((part) => part.nearby_outputs!),
    seconds,
  };
}

/**
 * Lets idle workers take over some of a run's semi-analytic derivatives. Each repeats the base run, so this spends
 * processor time to save waiting. No derivative depends on the others in its run, so the outcome has the same bits.
 */
export class SharedDerivatives implements Executor {
  constructor(
    private readonly pool: Executor,
    private readonly workers: number,
  ) {}

  run(jobs: readonly Job[], onOutcome: (index: number, outcome: Outcome) => void): Promise<void> {
    const workers = Math.floor(this.workers / jobs.length);
    if (workers < 2) return this.pool.run(jobs, onOutcome);
    const tasks = jobs.flatMap((job, index) => {
      const parts = partsOf(job, workers);
      const outcomes = parts.map((): Outcome | undefined => undefined);
      return parts.map((part, place) => ({ part, place, index, outcomes }));
    });
    return this.pool.run(
      tasks.map(({ part }) => part),
      (task, outcome) => {
        const { place, index, outcomes } = tasks[task];
        outcomes[place] = outcome;
        if (outcomes.every((each) => each !== undefined))
          onOutcome(index, outcomes.length === 1 ? outcome : joined(outcomes));
      },
    );
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
