// Flow's semi-analytic slopes of the margins. They say where to look, and never where the limit lies: beside another
// solver's they may be a third off, or plain wrong.
import type { Vector } from '../../../src/maths/dense.js';
import type { Evaluator } from '../../plan/evaluator.js';
import { doubtedAxes, GradientService } from '../gradients/gradient-service.js';
import { readGradients, type GradientSetup } from '../gradients/settings.js';
import { guideOf } from '../method.js';
import type { ModelLimitState } from './limit-state.js';
import type { ReliabilityProblem } from './method.js';

/** The guide's own margin and gradient of each mode, in standard normal coordinates. */
export interface Tangents {
  u: Vector;
  modes: Vector;
  gradients: Vector[];
}

/** One evaluation a point, from the budget of `state`. It leaves out those that fail, are doubtful, or exceed the budget. */
export type Guide = (points: readonly Vector[], state: ModelLimitState) => Promise<Tangents[]>;

/** For the plan's own model if that has semi-analytic gradients, and else for its guide. Ask once the margins are added. */
export function guideSetup(problem: ReliabilityProblem): GradientSetup | undefined {
  if (!problem.mayUseGuide) return undefined;
  const model = problem.model?.semiAnalytic ? problem.model : guideOf(problem);
  return model && readGradients({}, { ...problem, model }, { smooth: true });
}

export function guideOn(evaluator: Evaluator, setup: GradientSetup): Guide {
  return async (points, state) => {
    const service = new GradientService(evaluator, setup, state.space);
    const probes = await service.probe(points.slice(0, state.remaining).map((u) => [...u]));
    state.evaluator.charge(probes.length);
    return (await service.gradients(probes)).flatMap((found, row) => {
      if (!found || doubtedAxes(probes[row]).length > 0) return [];
      const modes = Float64Array.from(state.columns.modes, (name) => probes[row].values.get(name)!);
      const gradients = state.columns.modes.map((name) => Float64Array.from(found.get(name)!));
      return gradients.every((each) => each.every(Number.isFinite)) ? { u: points[row], modes, gradients } : [];
    });
  };
}
