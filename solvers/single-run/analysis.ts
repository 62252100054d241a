import type { Model } from '../../src/model/model.js';
import { chooseSolver } from '../../src/model/solvers.js';
import type { Refinement } from '../../src/refinement/grading.js';
import { refineModel, type RefinedModel } from '../../src/refinement/refine-model.js';
import type { SolveResult } from '../../src/results/result.js';
import type { SolveOptions } from '../common/solver.js';
import { solve } from '../solve.js';
import type { Destination, RunInput, RunOutput } from './run-output.js';

/** One run of a deck, on its own mesh or on a finer one. */
export class Analysis {
  readonly refined: RefinedModel;
  readonly options: SolveOptions;
  output?: RunOutput;

  constructor(
    private readonly input: RunInput,
    options: SolveOptions,
    readonly refinement?: Refinement,
  ) {
    const refine = (model: Model): RefinedModel => refineModel(model, refinement, chooseSolver(model, options.solver));
    this.refined = refine(input.model);
    const perturbations = options.perturbations?.map((each) => ({ ...each, model: refine(each.model).model }));
    this.options = { ...options, perturbations, addedMass: refinement ? refinement.addedMass : options.addedMass };
  }

  /** With a destination, it writes the result files. `watch` gets each step too. */
  async solve(destination?: Destination, watch?: SolveOptions['onStep']): Promise<SolveResult> {
    const { model } = this.refined;
    const { onStep } = this.options;
    const options: SolveOptions = watch
      ? { ...this.options, onStep: (step) => [watch, onStep].forEach((each) => each?.(step)) }
      : this.options;
    this.output = destination && new (await import('./run-output.js')).RunOutput(destination, { ...this.input, model });
    return this.output?.solve(options) ?? solve(model, options);
  }
}
