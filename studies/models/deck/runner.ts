// Runs in a worker: makes a job's deck, solves it, and measures the result.
import { solve } from '../../../solvers/solve.js';
import { buildModel } from '../../../src/deck/build-model.js';
import type { MeasureOptions } from '../../../src/results/measures/measure.js';
import { fingerprintOf } from '../fingerprint.js';
import type { Runner } from '../runner.js';
import { solveKeeping } from './keeping.js';
import { measureOutputs, predictOutputs } from './outputs.js';
import { deckMaker, type DeckRecipe } from './recipe.js';
import type { SolverSettings } from './solver-settings.js';

export interface DeckRunSettings extends SolverSettings, Pick<MeasureOptions, 'forceFactors'> {
  recipe: DeckRecipe;
  /** Where runs keep what they leave: a study's folder, and a path from there. */
  keeping?: { study: string; runs: string };
}

/** Names a perturbation in the solver's messages. */
const nameOf = (index: number): string => `variable ${index + 1}`;

export async function createRunner({
  recipe,
  options,
  keepFiles,
  keeping,
  ...measuring
}: DeckRunSettings): Promise<Runner> {
  const deckAt = await deckMaker(recipe);
  return async ({ inputs, outputs: asked, nearby, follows: [from, to] = [0, Infinity], replay }) => {
    const made = deckAt(inputs);
    const { model, warnings } = buildModel(made.deck, options.solver);
    const followed = nearby?.map((job, index) => ({ job, name: nameOf(index) })).slice(from, to);
    const perturbations = followed?.flatMap(({ job, name }) =>
      job.inputs.every((value, k) => value === inputs[k])
        ? []
        : { name, step: 1, model: buildModel(deckAt(job.inputs).deck, options.solver).model },
    );
    const solving = { ...options, perturbations, timeSteps: replay };
    const kept =
      from === 0 && keeping
        ? {
            study: keeping.study,
            run: `${keeping.runs}/${fingerprintOf(JSON.stringify([inputs, asked, nearby, replay]))}`,
            withFiles: keepFiles,
          }
        : undefined;
    const input = {
      deck: made.deck,
      model,
      warnings: [...made.warnings, ...warnings],
      formingLimit: measuring.formingLimit,
    };
    const result = await (kept ? solveKeeping(kept, input, solving) : solve(model, solving));
    const outputs = measureOutputs(result, asked, measuring);
    const nearby_outputs = followed?.map(({ job, name }) => {
      const moved = result.sensitivities?.find((each) => each.name === name) ?? { result, step: 1 };
      return predictOutputs({ outputs, asked, nearby: job.outputs, moved }, measuring);
    });
    return {
      outputs,
      warnings: [...input.warnings, ...result.warnings],
      nearby_outputs,
      time_steps: replay ? undefined : result.timeSteps,
      kept: kept?.run,
    };
  };
}
