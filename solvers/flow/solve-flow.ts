import { isDeepStrictEqual } from 'node:util';
import { RunError } from '../../src/errors.js';
import { MODEL_DIMENSIONS } from '../../src/model/dimensions.js';
import type { Model } from '../../src/model/model.js';
import { blankShape } from '../../src/model/sheet-state.js';
import type { Sensitivity, SolveResult } from '../../src/results/result.js';
import { quote } from '../../src/text/wording.js';
import type { Perturbation, SolveOptions } from '../common/solver.js';
import type { Start } from '../common/state.js';
import { runFlow, type Solutions } from './run.js';
import { extentOf, LINEAR, resized, shifted } from './perturbations.js';

/** The relative size of a difference. It stands clear of a replay's error, and seldom spans the kink where a node meets a tool. */
const DIFFERENCE = 2e-4;

const FRAME_DIMENSIONS = { step: 'setting', sheet: MODEL_DIMENSIONS.sheet } as const;

/** Central differences of two runs that replay the base run's steps, and start each from its solution. */
async function differenced(
  base: SolveResult,
  neighbour: Solutions,
  perturbation: Perturbation,
  { threads, onProgress }: SolveOptions,
): Promise<Sensitivity> {
  const { model, timeSteps } = base;
  const sizes = [extentOf(model, perturbation).oneSided ? 0 : -DIFFERENCE, DIFFERENCE];
  const replay = (k: number): Promise<SolveResult> => {
    const changed = resized(model, perturbation, sizes[k]).model;
    const options = { threads, timeSteps, neighbour, onProgress: (share: number) => onProgress?.((k + share) / 2) };
    return runFlow(changed, blankShape(changed), options);
  };
  const [below, above] = [await replay(0), await replay(1)];
  const linear = resized(model, perturbation, LINEAR);
  const factor = LINEAR / (sizes[1] - sizes[0]);
  const stageEnds = shifted(base.stageEnds, below.stageEnds, above.stageEnds, factor, FRAME_DIMENSIONS);
  const history = shifted(base.history, below.history, above.history, factor, 'magnitude');
  const result = { ...base, model: linear.model, stageEnds, history };
  // A step that only one side had to cut changes its result by far more than the parameter does.
  return {
    name: linear.name,
    step: linear.step,
    result,
    doubtful: !isDeepStrictEqual(below.timeSteps, above.timeSteps),
  };
}

function checkReplay({ stages }: Model, timeSteps: readonly (readonly number[])[]): void {
  const rises = (ends: readonly number[]): boolean =>
    ends.at(-1) === 1 && ends.every((end, k) => end > (ends[k - 1] ?? 0));
  if (timeSteps.length === stages.length && timeSteps.every(rises)) return;
  throw new RunError(
    'The time steps to replay must rise from above 0 to 1 in each stage, as those of a Flow result do.',
  );
}

export async function solveFlow(model: Model, start: Start, options: SolveOptions): Promise<SolveResult> {
  const { perturbations = [], sensitivityMethod = 'semi', onProgress } = options;
  if (options.timeSteps) checkReplay(model, options.timeSteps);
  const linear = perturbations.map((perturbation) => resized(model, perturbation, LINEAR));
  if (sensitivityMethod === 'semi' || linear.length === 0) return runFlow(model, start, options, linear);

  const runs = 1 + 2 * perturbations.length;
  const solutions: Solutions = new Map();
  const base = await runFlow(model, start, {
    ...options,
    solutions,
    onProgress: (share) => onProgress?.(share / runs),
  });
  const sensitivities: Sensitivity[] = [];
  for (const [k, perturbation] of perturbations.entries()) {
    const report = (share: number): void => onProgress?.((1 + 2 * (k + share)) / runs);
    sensitivities.push(await differenced(base, solutions, perturbation, { ...options, onProgress: report }));
  }
  const warnings = sensitivities
    .filter(({ doubtful }) => doubtful)
    .map(
      ({ name }) =>
        `The two runs that are differenced for ${quote(name)} took different steps, so its derivatives may be far off. Raise MITER, or use METHOD="semi".`,
    );
  return { ...base, sensitivities, warnings: [...base.warnings, ...warnings] };
}
