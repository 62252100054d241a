import type { Generator } from '../methods/designs/generator.js';
import type { Evaluator } from '../plan/evaluator.js';
import type { MeshFindings } from '../running/mesh/findings.js';
import type { MeshControl } from '../running/mesh/mesh-control.js';
import type { PlanModel } from '../plan/plan-model.js';
import type { Quantities } from '../plan/quantities.js';
import { wholeNumber } from '../../src/text/yaml-schema.js';
import type { SecondModel } from '../plan/second-model.js';
import type { YamlSource } from '../../src/text/yaml-source.js';
import type { Variables } from '../plan/variables/variables.js';
import type { z } from 'zod';

/** The keys of the `study` block that every type takes, besides `type`. */
export const COMMON_SHAPE = {
  seed: wholeNumber(0, 2 ** 32 - 1)
    .default(1)
    .describe('The same seed gives the same result, for any number of jobs.'),
  max_evaluations: wholeNumber(1)
    .default(Infinity)
    .describe('The budget, with the runs for differences and checks. Default: by the method; `study check` shows it'),
};

export type Settings<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape & typeof COMMON_SHAPE>>;

/** What a study type may know about the rest of the plan. */
export interface StudyContext {
  source: YamlSource;
  variables: Variables;
  responses: readonly string[];
  quantities: Quantities;
  /** Whether an evaluation runs a model, rather than formulas alone. */
  costly: boolean;
  model?: PlanModel;
}

/** All that a running method sees. Given the same answers it asks for the same points, so resuming is replaying. */
export interface Session {
  evaluator: Evaluator;
  /** Absent where there is no mesh, or it is fixed. */
  mesh?: MeshControl;
  generator: Generator;
  warn(message: string): void;
  /** Tells the user at once, and leaves the result alone. */
  notify(message: string): void;
  /** Starts the model that the study's `secondModel` asks for. It shares the journal, the table and the budget. */
  secondModel(): Promise<Pick<Session, 'evaluator' | 'mesh'> & { description: string }>;
  /** Puts the deck of the design that the study recommends in its folder. Gives the file's name, if it has a folder. */
  keepDeck(text: string): string | undefined;
}

export interface BaseFindings {
  /** `completed`, `converged`, or the reason for stopping short. */
  status: string;
  /** With `mesh: auto` or `check`. */
  mesh?: MeshFindings;
}

export interface StudyRun<Findings> {
  /** How many evaluations it takes, or at most takes. */
  evaluations: { count: number; exact: boolean };
  method?: string;
  secondModel?: SecondModel;
  run(session: Session): Promise<Findings>;
}

export interface PreparedStudy<Findings> extends StudyRun<Findings> {
  type: string;
  seed: number;
  budget: number;
}

export interface StudyType<Shape extends z.ZodRawShape, Findings extends BaseFindings> {
  /** Its own keys in the `study` block. */
  shape: Shape;
  /** Checks the settings against the rest of the plan. Gives nothing only after reporting a mistake. */
  prepare(settings: Settings<Shape>, context: StudyContext): StudyRun<Findings> | undefined;
  /** The answer in plain words, as lines. */
  summarize(findings: Findings): string[];
}
