import { dirname, isAbsolute, join } from 'node:path';
import type { SolverName } from '../../src/model/solvers.js';
import type { MeshMode } from '../../src/refinement/converge.js';
import type { Path, YamlSource } from '../../src/text/yaml-source.js';
import type { Call, Expression } from './formulas/expression.js';
import { evaluateAt } from './formulas/interpreter.js';
import { readFormula, readsFaultyName, type Vocabulary } from './formulas/read-formula.js';
import type { OutputRequest, RunnerSetup } from './job.js';
import type { Point } from './variables/variables.js';

export interface ModelContext {
  source: YamlSource;
  /** For the formulas that feed the model. */
  vocabulary: Vocabulary;
  /** Every variable at its mean or its initial value. */
  nominal: Point;
}

/** Reads and checks the plan's `model` block. Reports what is wrong to the source, and then gives nothing. */
export type ModelKind = (block: unknown, context: ModelContext) => Promise<PlanModel | undefined>;

export interface MeshSettings {
  mode: MeshMode;
  tolerance: number;
  /** Of the mesh as given. */
  elements: number;
  /** Where a check may start from the mesh that a tooling has by default: the given size of elements over that one. */
  overDefault?: number;
}

/** Something costly that turns a list of numbers into named outputs, in another process. */
export interface PlanModel {
  /** One line for the user, given the names of the functions that the plan uses. */
  describe(used: string[]): string;
  /** About the model at the nominal point. Each run gives its own. */
  warnings: readonly string[];
  /** Formulas of the variables. Their values are a run's inputs. */
  inputs: readonly Expression[];
  /** Names of the functions through which formulas read outputs. */
  functions: readonly string[];
  /** A call to suggest, where the first function needs arguments. */
  exampleCall?: string;
  /** Says why the model cannot give this output, if it cannot. Numbers are the nominal point's. */
  checkOutput(request: OutputRequest): string | undefined;
  /** The relative scatter of outputs between runs that are differenced. It sets the steps. Defaults to 1e-8. */
  noise?: number;
  /** Whether a run can predict a job's `nearby`. */
  semiAnalytic?: boolean;
  /** Where numpress solves the model. */
  solver?: SolverName;
  /** Of a tooling whose own solver gives no derivatives: the solver that does, and so may guide a study. */
  guideSolver?: SolverName;
  /** Where numpress solves the model, and so can refine it. */
  mesh?: MeshSettings;
  /** Changes whenever the same inputs could give other outputs. */
  fingerprint: string;
  /** The files that the model was read from, by their names in the plan, for the study's folder to keep. */
  files: ReadonlyMap<string, Uint8Array>;
  runner: RunnerSetup;
  /** The same, for runs that leave their parts and files at `runs`, a path from the study's folder. */
  savingRunner?(place: { study: string; runs: string }): RunnerSetup;
  /** The text of the deck that a run with these inputs solves. */
  deckText?(inputs: readonly number[]): string;
  /**
   * Seconds for one run at the nominal point, if a few seconds can tell. Throws a `RunError` if that run fails, or lacks
   * one of these outputs.
   */
  estimateSeconds(outputs: OutputRequest[]): Promise<number | undefined>;
}

/** What a call in a formula asks of the model at a point. */
export const requestAt = ({ name, args }: Call, point: Point): OutputRequest => ({
  name,
  args: args.map((arg) => (arg.kind === 'text' ? arg.value : evaluateAt(arg, point))),
});

/** Why the model cannot answer each of these calls that it cannot. */
export const unansweredCalls = (model: PlanModel, calls: readonly Call[], point: Point): string[] =>
  calls.flatMap((call) => model.checkOutput(requestAt(call, point)) ?? []);

export type NamedFile = [name: string, content: Uint8Array];

/** A formula that feeds the model. After reporting a mistake, it is NaN, as is a variable that has one. */
export function readInput(
  written: string | number,
  path: Path,
  { source, vocabulary, nominal }: ModelContext,
): Expression {
  const formula = readFormula(written, { source, path, vocabulary });
  if (!formula) return { kind: 'number', value: NaN, at: 0 };
  const value = evaluateAt(formula, nominal);
  if (!Number.isFinite(value) && !readsFaultyName(formula, nominal))
    source.report(path, `${written} gives ${value} at the nominal values; check the formula`);
  return formula;
}

/** Where a file that the plan names lies. Throws an `InputError` if it is not there. */
export function locateFile(name: string, path: Path, source: YamlSource): string {
  const absence = source.files.absence(name);
  if (absence) {
    source.report(path, absence);
    source.stopOnProblems();
  }
  return source.files.pathOf(name);
}

/** The files that the plan's file `name` names in turn, by their paths from the plan. */
export function besideFile(name: string, files: Iterable<NamedFile>): NamedFile[] {
  return [...files].map(([inner, content]) => [isAbsolute(inner) ? inner : join(dirname(name), inner), content]);
}
