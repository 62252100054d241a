import type { MeshMode } from '../../src/refinement/converge.js';
import type { Expression } from './formulas/expression.js';
import type { Vocabulary } from './formulas/read-formula.js';
import type { YamlSource } from '../../src/text/yaml-source.js';
import type { Point } from './variables/variables.js';
import type { OutputRequest, RunnerSetup } from './job.js';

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
  /** Where numpress solves the model, and so can refine it. */
  mesh?: MeshSettings;
  /** Changes whenever the same inputs could give other outputs. */
  fingerprint: string;
  /** The files that the model was read from, by their names in the plan, for the study's folder to keep. */
  files: ReadonlyMap<string, Uint8Array>;
  runner: RunnerSetup;
  /** The same, for runs that leave their parts and files at `runs`, a path from the study's folder. */
  keepingRunner?(place: { study: string; runs: string }): RunnerSetup;
  /** The text of the deck that a run with these inputs solves. */
  deckText?(inputs: readonly number[]): string;
  /**
   * Seconds for one run at the nominal point, if a few seconds can tell. Throws a `RunError` if that run fails, or lacks
   * one of these outputs.
   */
  estimateSeconds(outputs: OutputRequest[]): Promise<number | undefined>;
}
