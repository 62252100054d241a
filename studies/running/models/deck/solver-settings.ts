// The keys of the `model` block that say how to solve a deck and how to judge the result, wherever the deck comes from.
import { z } from 'zod';
import type { SolveOptions } from '../../../../solvers/common/solver.js';
import { SOLVER_NAMES } from '../../../../src/model/solvers.js';
import { DEFAULT_TOLERANCE, MESH_MODES } from '../../../../src/refinement/converge.js';
import { MILLIMETRES_IN, type FormingLimit } from '../../../../src/results/forming-limit.js';
import type { InputFiles } from '../../../../src/text/input-files.js';
import { readFormingLimitCurve } from '../../../../src/text/table/material-curves.js';
import { choice, flag, isFileName, keysOf, numberBetween, section } from '../../../../src/text/yaml-schema.js';
import type { YamlSource } from '../../../../src/text/yaml-source.js';
import { limitPoints, listOrFile } from '../../../../src/tooling/input/values.js';
import { locateFile } from '../../../plan/plan-model.js';

type WrittenLimit = FormingLimit | { file: string };

const formingLimitBlock = section({
  type: choice(['hill-swift', 'keeler-brazier', 'measured']).describe(
    "The curve: estimated from the hardening exponent, Keeler and Brazier's for steels, or measured.",
  ),
  length_unit: choice(keysOf(MILLIMETRES_IN))
    .optional()
    .describe("The deck's unit of length, which `keeler-brazier` needs."),
  points: listOrFile(limitPoints).optional().describe('For `measured`: each is [minor, major] in true strain.'),
}).transform(({ type, length_unit: lengthUnit, points }, context): WrittenLimit => {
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
  return typeof points === 'string' ? { file: points } : { type, points: points.toSorted(([a], [b]) => a - b) };
});

function spelledOut(value: unknown): unknown {
  if (Array.isArray(value) || isFileName(value)) return { type: 'measured', points: value };
  return typeof value === 'string' ? { type: value } : value;
}

export const SOLVER_SHAPE = {
  solver: choice(SOLVER_NAMES)
    .optional()
    .describe("Which solver runs the deck. Default: the deck's PTYPE or the tooling's `solver`, else `explicit`"),
  precision: choice(['single', 'double']).optional().describe("Of Explicit's kernels. Default: `single`"),
  min_time_step: numberBetween(0)
    .optional()
    .describe('Explicit adds mass to the elements that would need a shorter step. Default: no mass scaling'),
  mesh: choice(MESH_MODES)
    .optional()
    .describe(
      'Answer for a converged mesh, answer for this one and check it, or make no further run. Default: `auto` for a tooling with no `element_size` and no blank file, else `check`',
    ),
  mesh_tolerance: numberBetween(0, 1)
    .optional()
    .describe(`Refinement ends when each response's error is within this share of it. Default: ${DEFAULT_TOLERANCE}`),
  forming_limit: z
    .preprocess(spelledOut, formingLimitBlock)
    .optional()
    .describe(
      "The curve for `fld_margin()`. Its type, its points or a CSV file alone will do. Default: the material's own, else `hill-swift`",
    ),
  keep_files: flag
    .default(false)
    .describe("Each run writes its result files and its own report into the study's folder."),
};

export interface SolverSettings {
  options: Pick<SolveOptions, 'solver' | 'precision' | 'minTimeStep'>;
  /** Overrides the materials' own. */
  formingLimit?: FormingLimit;
  /** Each run writes all its result files into the study's folder. */
  keepFiles: boolean;
}

export type WrittenSolving = z.output<z.ZodObject<typeof SOLVER_SHAPE>>;

/** `files` gathers the curve's file. */
export function readSolverSettings(block: WrittenSolving, files: InputFiles, source: YamlSource): SolverSettings {
  const { solver, precision, min_time_step: minTimeStep, forming_limit: limit, keep_files: keepFiles } = block;
  const measured = (name: string): FormingLimit => {
    locateFile(name, ['model', 'forming_limit'], source);
    return { type: 'measured', points: readFormingLimitCurve(files, name) };
  };
  const formingLimit = limit && 'file' in limit ? source.attempt(() => measured(limit.file)) : limit;
  return { options: { solver, precision, minTimeStep }, formingLimit, keepFiles };
}
