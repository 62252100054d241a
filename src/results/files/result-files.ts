import type { Model, SolverName } from '../../model/model.js';
import { VERSION } from '../../package.js';
import type { Frame, SolveResult } from '../result.js';
import type { Step } from '../step.js';
import { GidFiles } from './gid.js';
import { Listing, PrincipalStrainFile, writeToolForces } from './tables.js';
import { Messages } from './messages.js';
import { ParaViewFiles } from './paraview.js';
import { derivativeOfPrintout, narrowed, printoutOf, type Printout } from './printout.js';
import { Blank } from './quantities.js';
import { oneLine } from './text-file.js';

export interface ResultFileSettings {
  /** The files' common path, to which each adds its own ending. */
  stem: string;
  solver: SolverName;
  /** The input as it was understood. */
  echo: string;
  warnings: readonly string[];
  /** Gets the text of the message file, unless the deck has CONSOLE_OUTPUT="no". */
  console?: (text: string) => void;
}

const warningLines = (warnings: readonly string[]): string[] => warnings.map((warning) => `WARNING ${warning}`);

/** All the result files of one run. Each frame goes to disk as it comes. */
export class ResultFiles {
  private readonly blank: Blank;
  private readonly messages: Messages;
  private readonly listing: Listing;
  private readonly gid: GidFiles;
  private readonly strains: PrincipalStrainFile;
  private readonly paraView: ParaViewFiles;

  constructor(
    private readonly model: Model,
    private readonly settings: ResultFileSettings,
  ) {
    const { stem, solver, echo, warnings } = settings;
    const facts = Object.entries({ TITLE: model.title, AUTHOR: model.author, DATE: model.created });
    const heading = [
      `numpress ${VERSION}, ${solver} solver`,
      ...facts.flatMap(([key, text]) => (text.trim() ? `${key} ${oneLine(text)}` : [])),
    ];
    this.blank = Blank.of(model.sheet);
    this.messages = new Messages(`${stem}.msg`, model, this.blank, model.consoleOutput ? settings.console : undefined);
    this.listing = new Listing(`${stem}.o`, model, heading, echo);
    this.gid = new GidFiles(stem, model);
    this.strains = new PrincipalStrainFile(`${stem}.fld`, model);
    this.paraView = new ParaViewFiles(stem, model);
    this.messages.note([...heading, ...warningLines(warnings)]);
  }

  addStep(step: Step): void {
    this.messages.addStep(step);
  }

  addFrame(frame: Frame): void {
    const printout = this.printoutOf(frame, this.blank);
    this.print(printout);
    this.strains.add(printout);
    this.paraView.add(printout);
  }

  finish(result: SolveResult): void {
    if (result.sensitivities) for (const frame of result.stageEnds) this.addDerivatives(frame, result);
    writeToolForces(`${this.settings.stem}.forces.csv`, result);
    this.end([...warningLines(result.warnings), `FINISHED after ${result.steps} steps`]);
  }

  /** `reached` is as much of the history as the run has left. */
  fail(error: Error, reached: SolveResult['history']): void {
    writeToolForces(`${this.settings.stem}.forces.csv`, { model: this.model, history: reached });
    this.end([`ERROR ${error.message}`]);
  }

  close(): void {
    for (const file of [this.messages, this.listing, this.gid, this.strains, this.paraView]) file.close();
  }

  private end(lines: string[]): void {
    this.messages.note(['', ...lines]);
    this.listing.end(lines);
  }

  private printoutOf(frame: Frame, blank: Blank): Printout {
    return printoutOf(frame, this.model.stages[frame.stage].output.groups, blank);
  }

  private print(printout: Printout): void {
    const asked = narrowed(printout);
    this.listing.add(asked);
    this.gid.add(asked);
  }

  private addDerivatives(frame: Frame, { sensitivities = [] }: SolveResult): void {
    if (this.model.stages[frame.stage].output.frequency === 0) return;
    const base = this.printoutOf(frame, this.blank);
    const derivatives = sensitivities.map(({ name, step, result }) => {
      const moved = this.printoutOf(result.stageEnds[frame.stage], Blank.of(result.stageEnds[frame.stage].sheet));
      return derivativeOfPrintout(base, moved, name, step);
    });
    for (const printout of derivatives) this.print(printout);
    this.paraView.addDerivatives(derivatives);
  }
}
