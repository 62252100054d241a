import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt, InputError } from '../../../src/errors.js';
import { discard, readJson, writeJson } from '../../../src/files.js';
import { packagePath } from '../../../src/package.js';
import { shellWord } from '../../../src/text/escape.js';
import { faultOf, type Job, type Outcome, type RunnerSetup } from '../../plan/job.js';
import type { PlanModel } from '../../plan/plan-model.js';
import { fingerprintOf } from '../fingerprint.js';
import type { RunLimits } from '../workers/worker-process.js';

const INPUT_FILE = 'evaluation.json';
const PACKAGE_URL = pathToFileURL(packagePath('package.json'));

/** evaluation.json. */
interface FailedRun {
  evaluation: number;
  /** The fingerprint. The model itself is stored once, beside the folders of its runs. */
  model: string;
  limits: RunLimits;
  job: Job;
}

const modelFile = (fingerprint: string): string => `model-${fingerprint}.json`;

/** The study's `failed/`: for each run without an answer, a folder that holds all it takes to see why, and to repeat it. */
export class FailedRuns {
  private readonly kept: Set<string>;
  private hasKeptOne = false;

  constructor(
    private readonly directory: string,
    private readonly parts: { model: PlanModel; run: RunLimits; notify(message: string): void },
  ) {
    this.kept = new Set(existsSync(directory) ? readdirSync(directory).filter((name) => /^\d+-/.test(name)) : []);
  }

  /** Keeps a run that failed, and drops what was kept of one that has now passed. */
  update(evaluation: number, job: Job, outcome: Outcome): void {
    const fault = faultOf(job, outcome);
    if (fault === undefined && this.kept.size === 0) return;
    const { model, run, notify } = this.parts;
    const name = `${evaluation}-${fingerprintOf(model.fingerprint, `${job.inputs}`).slice(0, 8)}`;
    const place = join(this.directory, name);
    if (this.kept.delete(name)) discard(place);
    if (fault === undefined) return this.dropIfEmpty();

    mkdirSync(place, { recursive: true });
    if (!this.hasKeptOne) this.storeModel();
    const limits = { timeout: run.timeout, memory: run.memory };
    writeJson(join(place, INPUT_FILE), { evaluation, model: model.fingerprint, limits, job } satisfies FailedRun);
    const { log = `${fault}\n\n`, folder } = outcome.remains ?? {};
    if (folder && existsSync(folder)) renameSync(folder, join(place, 'run'));
    // Impossible values may give no deck at all.
    const deck = attempt(InputError, () => model.deckText?.(job.inputs));
    if (typeof deck === 'string') writeFileSync(join(place, 'deck.xml'), deck);
    const command = (path: string): string => `numpress study repeat ${shellWord(path)}`;
    writeFileSync(join(place, 'log.txt'), `${log}To repeat it:\n${command(resolve(place))}\n`);
    if (!this.hasKeptOne) {
      const where = `${this.directory} keeps the input and log of each failed run. To repeat this one:`;
      notify(`Evaluation ${evaluation} failed: ${fault}\n  ${where}\n  ${command(place)}`);
    }
    this.hasKeptOne = true;
  }

  private dropIfEmpty(): void {
    if (this.kept.size > 0 || !existsSync(this.directory)) return;
    if (readdirSync(this.directory).every((name) => name.startsWith('model-'))) discard(this.directory);
  }

  private storeModel(): void {
    const { fingerprint, runner } = this.parts.model;
    // Relative, so that another installation of numpress can repeat the run.
    const module = posix.relative(posix.dirname(PACKAGE_URL.pathname), new URL(runner.module).pathname);
    writeJson(join(this.directory, modelFile(fingerprint)), { ...runner, module });
  }
}

/** Throws an `InputError` for a folder that `FailedRuns` did not write. */
export function readFailedRun(directory: string): FailedRun & { runner: RunnerSetup } {
  const run = readJson<FailedRun>(join(directory, INPUT_FILE));
  const runner = run?.job && readJson<RunnerSetup>(join(resolve(directory), '..', modelFile(run.model)));
  if (runner) {
    // Releases up to 0.2.0 name their runners in another place.
    const module = runner.module.replace(/^dist\/studies\/models\//, 'dist/studies/running/models/');
    return { ...run, runner: { ...runner, module: new URL(module, PACKAGE_URL).href } };
  }
  const missing = run?.job ? `${modelFile(run.model)} beside this folder` : `${INPUT_FILE} here`;
  const message = `there is no ${missing}; name a folder in a study's failed/, such as plan.study/failed/17-3fa9c2d1`;
  throw new InputError([{ file: directory, message }]);
}
