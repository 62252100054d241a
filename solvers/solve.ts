import { RunError } from '../src/errors.js';
import type { Model, SolverName } from '../src/model/model.js';
import { chooseSolver } from '../src/model/solvers.js';
import type { SolveResult } from '../src/results/result.js';
import type { SolveOptions, Solver } from './common/solver.js';
import { modelBetween, startOf } from './common/state.js';

const SOLVERS: Record<SolverName, () => Promise<Solver>> = {
  explicit: async () => (await import('./explicit/solve-explicit.js')).solveExplicit,
  flow: async () => (await import('./flow/solve-flow.js')).solveFlow,
};

/** Runs one analysis. Throws a `RunError` when it cannot finish. */
export async function solve(model: Model, options: SolveOptions = {}): Promise<SolveResult> {
  const name = chooseSolver(model, options.solver);
  const { from, until, perturbations } = options;
  if (perturbations?.length && (from || until !== undefined)) {
    throw new RunError(
      'Sensitivities follow a whole run from the blank. Leave out `from` and `until`, or the perturbations.',
    );
  }
  const start = startOf(model, from);
  const solver = await SOLVERS[name]();
  const result = await solver(modelBetween(model, from?.press?.time, until), start, options);
  if (model.solver && model.solver !== name) {
    const isViscous = model.sheet.parts.some(({ material }) => material.viscosity.type !== 'off');
    const difference = isViscous ? ' Only flow reads its VISCOSITY, so the two solve different sheets.' : '';
    result.warnings.unshift(
      `The deck was written for the ${model.solver} solver (PTYPE), but ${name} ran it.${difference}`,
    );
  }
  if (perturbations?.length && !result.sensitivities) {
    result.warnings.push(`Only flow computes sensitivities, so ${name} ignored them.`);
  }
  return result;
}
