// What all threads do together.
import { Barrier } from '../../backend/kernel/barrier';
import { factorPanels } from './factor';
import { Factor } from './layout';
import { substitute } from './solve';

@unmanaged
export class Job {
  barrier: Barrier;
  factor: Factor;
  isSingle: bool;
  /** Otherwise it substitutes. */
  factors: bool;
}

/** Returns whether it is for the build in single precision. */
export function awaitJob(job: Job): bool {
  job.barrier.meet();
  return job.isSingle;
}

export function doJob(job: Job, thread: i32): void {
  if (job.factors) factorPanels(job.factor, job.barrier, thread);
  else substitute(job.factor, job.barrier, thread);
  job.barrier.meet();
}
