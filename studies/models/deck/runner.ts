// Runs in a worker: makes a job's deck, solves it, and measures the result.
import { solve } from '../../../solvers/solve.js';
import { buildModel } from '../../../src/deck/build-model.js';
import type { MeasureOptions } from '../../../src/results/measures/measure.js';
import type { Runner } from '../runner.js';
import { measureOutputs, predictOutputs } from './outputs.js';
import { deckMaker, type DeckRecipe } from './recipe.js';
import type { SolverSettings } from './solver-settings.js';

export interface DeckRunSettings extends SolverSettings, Pick<MeasureOptions, 'forceFactors'> {
  recipe: DeckRecipe;
}

export async function createRunner({ recipe, options, ...measuring }: DeckRunSettings): Promise<Runner> {
  const deckAt = await deckMaker(recipe);
  return async ({ inputs, outputs: asked, nearby, replay }) => {
    const made = deckAt(inputs);
    const { model, warnings } = buildModel(made.deck, options.solver);
    const perturbations = nearby?.flatMap((job, index) =>
      job.inputs.every((value, k) => value === inputs[k])
        ? []
        : { name: `variable ${index + 1}`, step: 1, model: buildModel(deckAt(job.inputs).deck, options.solver).model },
    );
    const result = await solve(model, { ...options, perturbations, timeSteps: replay });
    const outputs = measureOutputs(result, asked, measuring);
    const nearby_outputs = nearby?.map((job, index) => {
      const moved = result.sensitivities?.find(({ name }) => name === `variable ${index + 1}`) ?? { result, step: 1 };
      return predictOutputs({ outputs, asked, nearby: job.outputs, moved }, measuring);
    });
    return {
      outputs,
      warnings: [...made.warnings, ...warnings, ...result.warnings],
      nearby_outputs,
      time_steps: replay ? undefined : result.timeSteps,
    };
  };
}
