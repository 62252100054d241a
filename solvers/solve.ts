import type { Model, SolverName } from '../src/model/model.js';
import { blankState } from '../src/model/sheet-state.js';
import { chooseSolver } from '../src/model/solvers.js';
import type { SolveResult } from '../src/results/result.js';
import type { SolveOptions, Solver } from './common/solver.js';

const SOLVERS: Record<SolverName, () => Promise<Solver>> = {
  explicit: async () => (await import('./explicit/solve-explicit.js')).solveExplicit,
  flow: async () => (await import('./flow/solve-flow.js')).solveFlow,
};

/** Runs one analysis. Throws a `RunError` when it cannot finish. */
export async function solve(model: Model, options: SolveOptions = {}): Promise<SolveResult> {
  const name = chooseSolver(model, options.solver);
  const result = await (await SOLVERS[name]())(model, blankState(model), options);
  if (model.solver && model.solver !== name) {
    result.warnings.unshift(`The deck was written for the ${model.solver} solver (PTYPE), but ${name} ran it.`);
  }
  if (options.perturbations?.length && !result.sensitivities) {
    result.warnings.push(`Only flow computes sensitivities, so ${name} ignored them.`);
  }
  return result;
}
