// Runs in a worker: makes a job's deck, solves it, and measures the result.
import { solve } from '../../../../solvers/solve.js';
import { buildModel } from '../../../../src/deck/build-model.js';
import type { Model } from '../../../../src/model/model.js';
import { chooseSolver } from '../../../../src/model/solvers.js';
import { costOf } from '../../../../src/refinement/cost.js';
import { refineModel, type RefinedModel } from '../../../../src/refinement/refine-model.js';
import { Surveyor } from '../../../../src/refinement/survey.js';
import type { MeasureOptions } from '../../../../src/results/measures/measure.js';
import { fingerprintOf } from '../../fingerprint.js';
import type { Runner } from '../../../plan/job.js';
import { solveKeeping } from './keeping.js';
import { measureOutputs, predictOutputs, readOutputs } from './outputs.js';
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
  return async ({ inputs, outputs: asked, nearby, follows: [from, to] = [0, Infinity], replay, mesh, surveys }) => {
    const { fromDefault, refinement } = mesh ?? {};
    const refine = (model: Model): RefinedModel => refineModel(model, refinement, chooseSolver(model, options.solver));
    const made = deckAt(inputs, fromDefault);
    const { model: given, warnings } = buildModel(made.deck, options.solver);
    const refined = refine(given);
    const { model } = refined;
    const surveyor = surveys && new Surveyor(given, refined);
    const followed = nearby?.map((job, index) => ({ job, name: nameOf(index) })).slice(from, to);
    const perturbations = followed?.flatMap(({ job, name }) =>
      job.inputs.every((value, k) => value === inputs[k])
        ? []
        : {
            name,
            step: 1,
            model: refine(buildModel(deckAt(job.inputs, fromDefault).deck, options.solver).model).model,
          },
    );
    const solving = {
      ...options,
      perturbations,
      timeSteps: replay,
      addedMass: refinement?.addedMass,
      onStep: surveyor?.addStep,
    };
    const kept =
      from === 0 && keeping
        ? {
            study: keeping.study,
            run: `${keeping.runs}/${fingerprintOf(JSON.stringify([inputs, asked, nearby, replay, mesh]))}`,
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
      cost: Number(costOf(result, nearby?.length).toPrecision(3)),
      survey: surveyor?.finish(
        result,
        asked.map(({ name }) => name),
        measuring,
      ),
      readings: surveyor && readOutputs(result, asked, outputs, measuring),
    };
  };
}
