import { basename } from 'node:path';
import { explainFullDisk } from '../src/files.js';
import { Generator } from '../src/maths/generator.js';
import { VERSION } from '../src/package.js';
import { meshWarnings } from '../src/report/mesh-summary.js';
import { counted, grouped } from '../src/text/wording.js';
import type { Batch } from './plan/evaluator.js';
import type { PlanModel } from './plan/plan-model.js';
import { describeModel, type Plan } from './plan/plan.js';
import { readPlan, type PreparedPlan } from './read-plan.js';
import type { StudyResult } from './result.js';
import { openExecutors, type Executors, type ExecutorName } from './running/evaluation/executors.js';
import { ModelRuns } from './running/evaluation/model-runs.js';
import { PlanEvaluator } from './running/evaluation/plan-evaluator.js';
import { FailedRuns } from './running/folder/failed-runs.js';
import { Journal } from './running/folder/journal.js';
import { RunIndex } from './running/folder/kept-runs.js';
import { FILES } from './running/folder/manifest.js';
import { StudyFolder } from './running/folder/study-folder.js';
import { EvaluationTable } from './running/folder/table.js';
import { MeshControl } from './running/mesh/mesh-control.js';
import { EvaluationCounter, type StudyProgress } from './running/progress.js';
import type { Findings } from './study-types.js';
import type { Session } from './types/study-type.js';

export interface StudyOptions {
  /** Where the paths of a plan given as an object start. Defaults to the working directory. */
  directory?: string;
  /** Model runs at a time. Defaults to the number of processors. The result does not depend on it. */
  jobs?: number;
}

export interface RunStudyOptions extends StudyOptions {
  /** The study's folder. Without one, nothing is written and nothing is reused. */
  out?: string;
  /** Where the model runs. `slurm` needs `out`, on a file system that the nodes share. Defaults to `local`. */
  executor?: ExecutorName;
  /** Stops the study, with all its processes and Slurm jobs. The promise is rejected with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: StudyProgress) => void;
  /** Hears what should not wait for the result: a changed model, the first failed run, a silent cluster. */
  onNotice?: (message: string) => void;
}

/** A report that fails must not cost the answer. */
async function drawReport(directory: string, result: StudyResult): Promise<void> {
  try {
    (await import('./report-study.js')).writeStudyReport(directory, result);
  } catch (error) {
    result.warnings.push(
      `${FILES.report} could not be written (${(error as Error).message}); 'study report' tries again.`,
    );
  }
}

/** Without the plan's folder, since a result must not depend on where its study was started from. */
function planWarnings({ source: { file, warnings } }: Plan): string[] {
  return warnings.map((warning) => (warning.startsWith(file) ? basename(file) + warning.slice(file.length) : warning));
}

/** One run of a plan, with all that must be closed after it. */
class Run {
  private readonly counter: EvaluationCounter;
  private readonly warnings: string[];
  private readonly opened: { close(): unknown }[] = [];
  private executors?: Executors;

  constructor(
    private readonly plan: PreparedPlan,
    private readonly options: RunStudyOptions,
    private readonly folder?: StudyFolder,
  ) {
    this.warnings = planWarnings(plan);
    this.counter = new EvaluationCounter(plan.study.evaluations.count, (progress) => {
      folder?.noteProgress(progress);
      options.onProgress?.(progress);
    });
  }

  async result(): Promise<StudyResult> {
    const { plan, counter, folder } = this;
    const table = folder && this.open(new EvaluationTable(folder.path(FILES.table), plan));
    const index = folder && this.open(new RunIndex(folder.path(FILES.runIndex)));
    const onBatch = (batch: Batch): void => [table, index].forEach((file) => file?.add(batch));
    const modelRuns = plan.model && (await this.modelRuns(plan.model));
    counter.publish();
    const findings = await plan.study.run({
      ...this.evaluating(modelRuns, onBatch, plan.model),
      generator: Generator.fromSeed(plan.study.seed),
      warn: (message) => this.warnings.push(message),
      notify: (message) => this.options.onNotice?.(message),
      keepDeck: (text) => folder?.keepDeck(text),
      secondModel: async () => ({
        ...this.evaluating(await this.modelRuns(plan.secondModel!), onBatch, plan.secondModel),
        description: describeModel({ ...plan, model: plan.secondModel })!,
      }),
      guide: async () => this.evaluating(await this.modelRuns(plan.study.guide!, modelRuns), onBatch).evaluator,
    });
    counter.stopIfAllFailed(1);
    if (table && table.rows < counter.evaluations && plan.run.table_rows === undefined) {
      this.warnings.push(
        `${FILES.table} lists only the first ${counted(table.rows, 'evaluation')}; run.table_rows sets how many.`,
      );
    }
    const result = this.resultOf(findings);
    folder?.archiveIfChanged(result);
    table?.commit();
    index?.commit();
    if (folder) await drawReport(folder.directory, result);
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

  private evaluating(
    modelRuns: ModelRuns | undefined,
    onBatch: (batch: Batch) => void,
    model?: PlanModel,
  ): Pick<Session, 'evaluator' | 'mesh'> {
    const { plan, counter, options } = this;
    return {
      evaluator: new PlanEvaluator({ plan, counter, modelRuns, signal: options.signal, onBatch }),
      mesh: model?.mesh && model.mesh.mode !== 'fixed' ? new MeshControl(modelRuns!, model.mesh, plan) : undefined,
    };
  }

  private async modelRuns(model: PlanModel, guides?: ModelRuns): Promise<ModelRuns> {
    const { plan, options, folder, counter } = this;
    const { quantities, run } = plan;
    const notify = options.onNotice ?? (() => {});
    const models = [plan.model, plan.secondModel, plan.study.guide].flatMap((each) => each?.fingerprint ?? []);
    this.executors ??= this.open(await openExecutors({ ...options, models, run, folder, notify }));
    const journal = this.open(new Journal(model.fingerprint, folder?.path(FILES.journal)));
    const executor = this.open(this.executors.of(folder && !guides ? folder.withSavedRuns(model) : model));
    const warning = model === plan.model && folder?.staleRuns(models);
    if (warning) {
      this.warnings.push(warning);
      notify(warning);
    }
    return new ModelRuns({
      model,
      calls: quantities.outputCalls,
      executor,
      journal,
      failedRuns: folder && new FailedRuns(folder.path(FILES.failed), { model, run, notify }),
      counter,
      giveUpAfter: run.give_up_after,
      signal: options.signal,
      guides,
    });
  }

  private resultOf(findings: Findings): StudyResult {
    const { evaluations, reused, failed, failureReasons, guideFailures, modelWarnings } = this.counter;
    const among = (count: number): string => `${grouped(count)} of ${counted(evaluations, 'evaluation')}`;
    const failure_reasons = failureReasons.list();
    return {
      title: this.plan.title,
      ...findings,
      evaluations,
      reused_evaluations: reused,
      failed_evaluations: failed,
      failure_reasons,
      warnings: [
        ...meshWarnings(findings.mesh, "Write 'mesh: auto' in the model for a converged answer.", findings),
        ...this.warnings,
        ...failure_reasons.map(({ count, message }) => `${among(count)} failed: ${message}`),
        ...guideFailures
          .list()
          .map(
            ({ count, message }) =>
              `The study went on without ${counted(count, 'run')} of its guide, which failed: ${message}`,
          ),
        ...modelWarnings.list().map(({ count, message }) => `In ${among(count)}: ${message}`),
      ],
      model: describeModel(this.plan),
      seed: this.plan.study.seed,
      version: VERSION,
    };
  }
}

export async function runPlan(plan: PreparedPlan, options: RunStudyOptions): Promise<StudyResult> {
  const folder = options.out === undefined ? undefined : new StudyFolder(options.out, plan);
  const run = new Run(plan, options, folder);
  try {
    if (folder?.notice) options.onNotice?.(folder.notice);
    return await run.result();
  } catch (error) {
    if (!options.signal?.aborted) folder?.noteFailure(explainFullDisk(error, options.out) as Error);
    throw error;
  } finally {
    await run.close().finally(() => folder?.close());
  }
}

/**
 * Runs a plan, given as a file or an object, or goes on with it where `out` holds a part. Throws an `InputError` for a
 * bad plan or deck before any solver starts, and a `RunError` when the study cannot go on.
 */
export async function runStudy(fileOrObject: string | object, options: RunStudyOptions = {}): Promise<StudyResult> {
  const plan = await readPlan(fileOrObject, options.directory);
  try {
    return await runPlan(plan, options);
  } catch (error) {
    throw explainFullDisk(error, options.out);
  }
}
