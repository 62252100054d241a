// Everything that a run leaves on disk.
import { mkdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Deck } from '../../src/deck/tree/deck.js';
import { writeDeck } from '../../src/deck/write.js';
import { RunError } from '../../src/errors.js';
import { writeJson } from '../../src/files.js';
import type { Model } from '../../src/model/model.js';
import { chooseSolver } from '../../src/model/solvers.js';
import { writePage } from '../../src/report/html.js';
import { runPage, stoppedRunPage } from '../../src/report/run/run-page.js';
import type { RunReport } from '../../src/report/run/run-report.js';
import { Snapshots, type RunView } from '../../src/report/run/run-view.js';
import { ResultFiles } from '../../src/results/files/result-files.js';
import { DEFAULT_THRESHOLDS, type ZoneThresholds } from '../../src/results/formability.js';
import type { FormingLimit } from '../../src/results/forming-limit.js';
import type { SolveResult } from '../../src/results/result.js';
import { StalledError, type SolveOptions } from '../common/solver.js';
import { solve } from '../solve.js';

export interface Destination {
  folder: string;
  /** What the files' names start with. */
  name: string;
  /** Other runs write there too, so report.html and result.json also start with the name. */
  isShared?: boolean;
  /** Gets the text of the message file, unless the deck has CONSOLE_OUTPUT="no". */
  console?: (text: string) => void;
}

export interface RunInput {
  deck: Deck;
  model: Model;
  /** About the deck. */
  warnings: string[];
  formingLimit?: FormingLimit;
  thresholds?: ZoneThresholds;
}

export class RunOutput {
  private readonly snapshots: Snapshots;

  constructor(
    private readonly destination: Destination,
    private readonly input: RunInput,
  ) {
    this.snapshots = new Snapshots(input.model);
    mkdirSync(destination.folder, { recursive: true });
    // An earlier verdict must not stand beside this run's files, however this run ends.
    for (const file of ['result.json', 'report.html']) rmSync(this.path(file), { force: true });
  }

  /** Solves, and writes the result files meanwhile. A run that cannot finish leaves a report of how far it came. */
  async solve(options: SolveOptions): Promise<SolveResult> {
    const { destination, snapshots } = this;
    const { deck, model, warnings } = this.input;
    const solver = chooseSolver(model, options.solver);
    const stem = join(destination.folder, destination.name);
    const files = new ResultFiles(model, {
      stem,
      solver,
      echo: writeDeck(deck),
      warnings,
      console: destination.console,
    });
    try {
      const result = await solve(model, {
        ...options,
        onFrame(frame) {
          files.addFrame(frame);
          options.onFrame?.(frame);
        },
        onStep(step) {
          files.addStep(step);
          snapshots.addStep(step);
          options.onStep?.(step);
        },
      });
      files.finish(result);
      return result;
    } catch (error) {
      if (error instanceof RunError) this.noteFailure(error, files, solver);
      throw error;
    } finally {
      files.close();
    }
  }

  /** `finest` is the run that checked its mesh. */
  writeReport(result: SolveResult, report: RunReport, finest?: SolveResult): void {
    writePage(this.path('report.html'), runPage(this.viewOf(result), report, finest));
    writeJson(this.path('result.json'), report);
  }

  private noteFailure(error: RunError, files: ResultFiles, solver: SolveResult['solver']): void {
    const { frames } = this.snapshots;
    if (error instanceof StalledError && error.lastFrame.step > frames[frames.length - 1].step)
      frames.push(error.lastFrame);
    files.fail(error, frames);
    const view = this.viewOf({ model: this.input.model, solver, history: frames });
    writePage(this.path('report.html'), stoppedRunPage(view, error.message, this.input.warnings));
  }

  private viewOf(result: RunView['result']): RunView {
    const { deck, formingLimit, thresholds = DEFAULT_THRESHOLDS } = this.input;
    return { result, frames: this.snapshots.frames, file: basename(deck.file), formingLimit, thresholds };
  }

  private path(file: string): string {
    const { folder, name, isShared } = this.destination;
    return join(folder, isShared ? `${name}.${file}` : file);
  }
}
