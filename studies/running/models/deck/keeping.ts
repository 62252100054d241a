// Runs in a worker: solves a deck, and leaves in the study's folder what its report and its plan ask for.
import { join, parse } from 'node:path';
import { solve } from '../../../../solvers/solve.js';
import type { SolveOptions } from '../../../../solvers/common/solver.js';
import { thinningField } from '../../../../src/results/fields.js';
import { marginField, type FormingLimit } from '../../../../src/results/forming-limit.js';
import { finalFrame, type SolveResult } from '../../../../src/results/result.js';
import { keepPart, type KeptPart } from '../../folder/kept-runs.js';
import { packCoordinates, packValues, toBase64 } from '../../../../src/report/packing.js';
import type { RunInput } from '../../../../solvers/single-run/run-output.js';

function partOf(result: SolveResult, formingLimit?: FormingLimit): KeptPart {
  const frame = finalFrame(result);
  return {
    triangles: toBase64(frame.sheet.triangles),
    element_ids: toBase64(frame.sheet.elementIds),
    positions: packCoordinates(frame.positions),
    mirrors: frame.symmetry,
    thinning: packValues(thinningField(frame)),
    margin: packValues(marginField(frame, formingLimit)),
  };
}

async function solveWithFiles(folder: string, input: RunInput, options: SolveOptions): Promise<SolveResult> {
  const { RunOutput } = await import('../../../../solvers/single-run/run-output.js');
  const { reportRun } = await import('../../../../src/report/run/run-report.js');
  const output = new RunOutput({ folder, name: parse(input.deck.file).name }, input);
  const result = await output.solve(options);
  output.writeReport(result, {
    ...reportRun(result, input.formingLimit),
    warnings: [...input.warnings, ...result.warnings],
  });
  return result;
}

/** `run` is a path from the study's folder. */
export async function solveKeeping(
  { study, run, withFiles }: { study: string; run: string; withFiles?: boolean },
  input: RunInput,
  options: SolveOptions,
): Promise<SolveResult> {
  const path = join(study, run);
  const result = await (withFiles ? solveWithFiles(path, input, options) : solve(input.model, options));
  keepPart(path, partOf(result, input.formingLimit));
  return result;
}
