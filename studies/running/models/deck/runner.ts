// Runs in a worker: makes a job's deck, solves it, and measures the result.
import { join, parse } from 'node:path';
import { Analysis } from '../../../../solvers/single-run/analysis.js';
import { buildModel } from '../../../../src/deck/build-model.js';
import { costOf } from '../../../../src/refinement/cost.js';
import { readingOf } from '../../../../src/refinement/reading.js';
import { Surveyor } from '../../../../src/refinement/survey.js';
import type { MeasureOptions } from '../../../../src/results/measures/measure.js';
import { finalFrame } from '../../../../src/results/result.js';
import { outputKey, type Runner } from '../../../plan/job.js';
import { fingerprintOf } from '../../fingerprint.js';
import { keepPart } from '../../folder/kept-runs.js';
import { measureOutputs, predictOutputs } from './outputs.js';
import { deckMaker, type DeckRecipe } from './recipe.js';
import type { SolverSettings } from './solver-settings.js';

export interface DeckRunSettings extends SolverSettings, Pick<MeasureOptions, 'forceFactors'> {
  recipe: DeckRecipe;
  /** Where runs keep what they leave: a study's folder, and a path from there. */
  saveIn?: { study: string; runs: string };
}

/** Names a perturbation in the solver's messages. */
const nameOf = (index: number): string => `variable ${index + 1}`;

export async function createRunner({
  recipe,
  options,
  keepFiles,
  saveIn,
  ...measuring
}: DeckRunSettings): Promise<Runner> {
  const { formingLimit } = measuring;
  const deckAt = await deckMaker(recipe);
  return async ({ inputs, outputs: asked, nearby, follows: [from, to] = [0, Infinity], replay, mesh, surveys }) => {
    const { fromDefault, refinement } = mesh ?? {};
    const made = deckAt(inputs, fromDefault);
    const { model, warnings } = buildModel(made.deck, options.solver);
    const input = { deck: made.deck, model, warnings: [...made.warnings, ...warnings], formingLimit };
    const followed = nearby?.map((job, index) => ({ job, name: nameOf(index) })).slice(from, to);
    const perturbations = followed?.flatMap(({ job, name }) =>
      job.inputs.every((value, k) => value === inputs[k])
        ? []
        : { name, step: 1, model: buildModel(deckAt(job.inputs, fromDefault).deck, options.solver).model },
    );
    const analysis = new Analysis(input, { ...options, perturbations, timeSteps: replay }, refinement);
    const surveyor = surveys && new Surveyor(model, analysis.refined);

    const identity = JSON.stringify([inputs, asked, nearby, replay, mesh]);
    const kept = from === 0 && saveIn ? `${saveIn.runs}/${fingerprintOf(identity)}` : undefined;
    const folder = kept && join(saveIn!.study, kept);
    const destination = folder && keepFiles ? { folder, name: parse(made.deck.file).name } : undefined;
    const result = await analysis.solve(destination, surveyor?.addStep);
    const allWarnings = [...input.warnings, ...result.warnings];
    if (analysis.output) {
      const { reportRun } = await import('../../../../src/report/run/run-report.js');
      analysis.output.writeReport(result, { ...reportRun(result, formingLimit), warnings: allWarnings });
    }
    if (folder) keepPart(folder, finalFrame(result), formingLimit);

    const outputs = measureOutputs(result, asked, measuring);
    const answered = asked.filter((request) => typeof outputs[outputKey(request)] === 'number');
    const nearby_outputs = followed?.map(({ job, name }) => {
      const moved = result.sensitivities?.find((each) => each.name === name) ?? { result, step: 1 };
      return predictOutputs({ outputs, asked, nearby: job.outputs, moved }, measuring);
    });
    return {
      outputs,
      warnings: allWarnings,
      nearby_outputs,
      time_steps: replay ? undefined : result.timeSteps,
      kept,
      cost: Number(costOf(result, nearby?.length).toPrecision(3)),
      survey: surveyor?.finish(
        result,
        asked.map(({ name }) => name),
        measuring,
      ),
      readings:
        surveyor && Object.fromEntries(answered.map((each) => [outputKey(each), readingOf(result, each, measuring)])),
    };
  };
}
