import type { MeshRun } from '../../../src/refinement/converge.js';
import type { MeshChoice } from '../../../src/refinement/grading.js';
import { faultOf, jobKey, outputKey, type Job, type Outcome } from '../../plan/job.js';
import type { Point } from '../../plan/variables/variables.js';
import type { ModelRuns } from '../evaluation/model-runs.js';

interface MeshRequest {
  point: Point;
  mesh?: MeshChoice;
}

function meshRunOf(job: Job, outcome: Outcome): MeshRun | string {
  const fault = faultOf(job, outcome);
  if (fault !== undefined || 'failure' in outcome) return fault!;
  const readings = job.outputs.map((request) => outcome.readings![outputKey(request)]);
  return { readings, survey: outcome.survey!, cost: outcome.cost! };
}

/** The runs that a study makes to learn about its mesh. They are journalled like its own, but are no evaluations. */
export class MeshRuns {
  /** See `costOf`. */
  spent = 0;
  private readonly known = new Map<string, MeshRun | string>();

  constructor(private readonly modelRuns: ModelRuns) {}

  get count(): number {
    return this.known.size;
  }

  /** Whether the model can tell these points apart. */
  differ(a: Point, b: Point): boolean {
    return jobKey(this.modelRuns.jobAt(a)) !== jobKey(this.modelRuns.jobAt(b));
  }

  /** For each of the plan's calls, the output that it reads at this point. */
  outputKeys(point: Point): string[] {
    return this.modelRuns.jobAt(point).outputs.map(outputKey);
  }

  /** Gives the reason for each that fails. */
  async run(requests: readonly MeshRequest[]): Promise<(MeshRun | string)[]> {
    const jobs = requests.map(({ point, mesh }): Job => ({ ...this.modelRuns.jobAt(point), mesh, surveys: true }));
    const fresh = [...new Map(jobs.map((job) => [jobKey(job), job]))].filter(([key]) => !this.known.has(key));
    const outcomes = await this.modelRuns.runUncounted(fresh.map(([, job]) => job));
    fresh.forEach(([key, job], k) => {
      const run = meshRunOf(job, outcomes[k]);
      this.known.set(key, run);
      if (typeof run !== 'string') this.spent += run.cost;
    });
    return jobs.map((job) => this.known.get(jobKey(job))!);
  }
}
