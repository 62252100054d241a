// The keys of the `model` block that say how to solve a deck and how to judge the result, wherever the deck comes from.
import { z } from 'zod';
import type { SolveOptions } from '../../../solvers/solver.js';
import { MILLIMETRES_IN, type FormingLimit } from '../../../src/results/forming-limit.js';
import { choice, expecting, keysOf, numberBetween, section } from '../../../src/text/yaml-schema.js';

const strain = z.number(expecting('a true strain'));
const measuredPoints = z
  .array(
    z.tuple([strain, numberBetween(0, 3)], expecting('[minor, major] in true strain')),
    expecting('a list of points'),
  )
  .min(2, 'a curve needs two points or more; add some');

const formingLimitBlock = section({
  type: choice(['hill-swift', 'keeler-brazier', 'measured']).describe(
    "The curve: estimated from the hardening exponent, Keeler and Brazier's for steels, or measured.",
  ),
  length_unit: choice(keysOf(MILLIMETRES_IN))
    .optional()
    .describe("The deck's unit of length, which `keeler-brazier` needs."),
  points: measuredPoints.optional().describe('For `measured`: each is [minor, major] in true strain.'),
}).transform(({ type, length_unit: lengthUnit, points }, context): FormingLimit => {
  const refuse = (message: string): never => {
    context.addIssue(message);
    return z.NEVER;
  };
  if (points && type !== 'measured') return refuse(`${type} takes no points; write type: measured, or remove them`);
  if (type === 'hill-swift') return { type };
  if (type === 'keeler-brazier') {
    return lengthUnit ? { type, lengthUnit } : refuse(`a deck has no units; write {type: ${type}, length_unit: mm}`);
  }
  if (!points) return refuse('the curve is missing; write {type: measured, points: [[minor, major], ...]}');
  if (points.some(([minor, major]) => minor > major))
    return refuse('a minor strain exceeds its major; write [minor, major]');
  return { type, points: points.toSorted(([a], [b]) => a - b) };
});

function spelledOut(value: unknown): unknown {
  if (typeof value === 'string') return { type: value };
  return Array.isArray(value) ? { type: 'measured', points: value } : value;
}

export const SOLVER_SHAPE = {
  solver: choice(['explicit', 'flow'])
    .optional()
    .describe("Which solver runs the deck. Default: the deck's PTYPE or the tooling's `solver`, else `explicit`"),
  precision: choice(['single', 'double']).optional().describe("Of Explicit's kernels. Default: `single`"),
  min_time_step: numberBetween(0)
    .optional()
    .describe('Explicit adds mass to the elements that would need a shorter step. Default: no mass scaling'),
  forming_limit: z
    .preprocess(spelledOut, formingLimitBlock)
    .default({ type: 'hill-swift' })
    .describe('The curve for `fld_margin()`. Its type alone, or its points alone, will do. Default: `hill-swift`'),
  keep_files: z
    .boolean(expecting('true or false'))
    .default(false)
    .describe("Each run writes its result files and its own report into the study's folder."),
};

export interface SolverSettings {
  options: Pick<SolveOptions, 'solver' | 'precision' | 'minTimeStep'>;
  formingLimit: FormingLimit;
  /** Each run writes all its result files into the study's folder. */
  keepFiles: boolean;
}

export function solverSettingsOf(block: z.output<z.ZodObject<typeof SOLVER_SHAPE>>): SolverSettings {
  const { solver, precision, min_time_step: minTimeStep, forming_limit: formingLimit, keep_files: keepFiles } = block;
  return { options: { solver, precision, minTimeStep }, formingLimit, keepFiles };
}
