import { availableParallelism } from 'node:os';
import { Generator } from './designs/generator.js';
import { Ledger, type StudyProgress } from './evaluation/ledger.js';
import { LocalPool } from './evaluation/local-pool.js';
import { ModelRuns } from './evaluation/model-runs.js';
import { PlanEvaluator } from './evaluation/plan-evaluator.js';
import { Journal } from './folder/journal.js';
import { FILES } from './folder/manifest.js';
import { StudyFolder } from './folder/study-folder.js';
import { EvaluationTable } from './folder/table.js';
import { VERSION } from './package.js';
import { describeModel, readPlan, type Plan } from './plan/plan.js';
import type { StudyResult } from './result.js';
import type { Findings } from './study-types.js';
import { counted } from './summary/words.js';

export interface StudyOptions {
  /** Where the paths of a plan given as an object start. Defaults to the working directory. */
  directory?: string;
  /** Model runs at a time. Defaults to the number of processors. The result does not depend on it. */
  jobs?: number;
}

export interface RunStudyOptions extends StudyOptions {
  /** The study's folder. Without one, nothing is written and nothing is reused. */
  out?: string;
  onProgress?: (progress: StudyProgress) => void;
}

export function jobsOf({ jobs = availableParallelism() }: StudyOptions): number {
  if (!Number.isInteger(jobs) || jobs < 1) throw new RangeError(`jobs is ${jobs}, not a whole number of 1 or more.`);
  return jobs;
}

/** One run of a plan, with all that must be closed after it. */
class Run {
  private readonly ledger: Ledger;
  private readonly warnings: string[];
  private readonly opened: { close(): unknown }[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly options: RunStudyOptions,
    private readonly folder?: StudyFolder,
  ) {
    this.warnings = [...plan.source.warnings];
    this.ledger = new Ledger(plan.study.evaluations.count, (progress) => {
      folder?.noteProgress(progress);
      options.onProgress?.(progress);
    });
  }

  async result(): Promise<StudyResult> {
    const { plan, ledger, folder } = this;
    const table = folder && this.open(new EvaluationTable(folder.path(FILES.table), plan));
    const evaluator = await this.evaluator(plan.model, table);
    ledger.publish();
    const findings = await plan.study.run({
      evaluator,
      generator: Generator.fromSeed(plan.study.seed),
      warn: (message) => this.warnings.push(message),
      keepDeck: (text) => folder?.keepDeck(text),
      secondModel: async () => ({
        evaluator: await this.evaluator(plan.secondModel, table),
        description: describeModel({ ...plan, model: plan.secondModel })!,
      }),
    });
    ledger.stopIfAllFailed(1);
    if (table && table.rows < ledger.evaluations && plan.run.table_rows === undefined) {
      this.warnings.push(
        `${FILES.table} lists only the first ${counted(table.rows, 'evaluation')}; run.table_rows sets how many.`,
      );
    }
    const result = this.resultOf(findings);
    table?.commit();
    folder?.finish(result);
    return result;
  }

  async close(): Promise<void> {
    for (const each of this.opened.reverse()) await each.close();
  }

  private open<Resource extends { close(): unknown }>(resource: Resource): Resource {
    this.opened.push(resource);
    return resource;
  }

  private async evaluator(model: Plan['model'], table?: EvaluationTable): Promise<PlanEvaluator> {
    const { plan, ledger } = this;
    return new PlanEvaluator({ plan, ledger, modelRuns: this.modelRuns(model), onBatch: (batch) => table?.add(batch) });
  }

  private modelRuns(model: Plan['model']): ModelRuns | undefined {
    const { quantities, run } = this.plan;
    if (!model) return undefined;
    const journal = this.open(new Journal(model.fingerprint, this.folder?.path(FILES.journal)));
    if (model === this.plan.model && journal.isEmpty && journal.foreignLines > 0) {
      this.warnings.push(
        `The model, its settings or numpress itself changed, so the journal's ${counted(journal.foreignLines, 'earlier run')} ` +
          `cannot be reused. They stay in the journal, and earlier results are kept in ${FILES.previous}/.`,
      );
    }
    const executor = this.open(new LocalPool(model.runner, { jobs: jobsOf(this.options), ...run }));
    const { ledger } = this;
    return new ModelRuns({
      model,
      calls: quantities.outputCalls,
      executor,
      journal,
      ledger,
      giveUpAfter: run.give_up_after,
    });
  }

  private resultOf(findings: Findings): StudyResult {
    const { evaluations, reused, failed, failureReasons, modelWarnings } = this.ledger;
    const among = (count: number): string => `${count} of ${counted(evaluations, 'evaluation')}`;
    const failure_reasons = failureReasons.list();
    return {
      title: this.plan.title,
      ...findings,
      evaluations,
      reused_evaluations: reused,
      failed_evaluations: failed,
      failure_reasons,
      warnings: [
        ...this.warnings,
        ...failure_reasons.map(({ count, message }) => `${among(count)} failed: ${message}`),
        ...modelWarnings.list().map(({ count, message }) => `In ${among(count)}: ${message}`),
      ],
      model: describeModel(this.plan),
      seed: this.plan.study.seed,
      version: VERSION,
    };
  }
}

/**
 * Runs a plan, given as a file or an object, or goes on with it where `out` holds a part. Throws an `InputError` for a
 * bad plan or deck before any solver starts, and a `RunError` when the study cannot go on.
 */
export async function runStudy(fileOrObject: string | object, options: RunStudyOptions = {}): Promise<StudyResult> {
  const plan = await readPlan(fileOrObject, options.directory);
  const folder = options.out === undefined ? undefined : new StudyFolder(options.out, plan);
  const run = new Run(plan, options, folder);
  try {
    return await run.result();
  } catch (error) {
    folder?.noteFailure(error as Error);
    throw error;
  } finally {
    await run.close();
    folder?.close();
  }
}
