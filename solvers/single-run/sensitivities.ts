// A deck's SENSITIVITY blocks in one analysis: what to ask the solver for, and what to tell the user.
import { buildModel } from '../../src/deck/build-model.js';
import { perturbedDeck, sensitivityOf } from '../../src/deck/sensitivity.js';
import type { Deck } from '../../src/deck/tree/deck.js';
import { InputError } from '../../src/errors.js';
import type { Model, SolverName } from '../../src/model/model.js';
import { CAPABILITIES } from '../../src/model/solvers.js';
import { summaryDerivatives, type RunReport } from '../../src/report/run/run-report.js';
import { AGREEMENT, relativeDifferences } from '../../src/results/result.js';
import { quote, rounded } from '../../src/text/wording.js';
import type { SolveOptions } from '../common/solver.js';
import { solve } from '../solve.js';

export function sensitivityOptions(deck: Deck, solver: SolverName, check = false): SolveOptions {
  const { method, parameters } = sensitivityOf(deck);
  const refuse = (message: string): never => {
    throw new InputError([{ file: deck.file, message: `there are no sensitivities to check: ${message}` }]);
  };
  if (check && parameters.length === 0) refuse('add a SENSITIVITY block with a PARAMETER');
  if (check && !CAPABILITIES[solver].sensitivities) refuse('only Flow computes them; add --solver flow');
  const perturbations = parameters.map(({ id, perturbation }) => {
    return { name: id, step: perturbation, model: buildModel(perturbedDeck(deck, id), solver).model };
  });
  return { perturbations, sensitivityMethod: method };
}

/** A change of a thickness or a strain that rounding could blur. A parameter with no effect must not fail the check. */
const UNRESOLVED = 1e-12;

/** Runs the method that the report did not use. */
export async function addSensitivityCheck(report: RunReport, model: Model, options: SolveOptions): Promise<void> {
  const usedSemi = options.sensitivityMethod !== 'fdm';
  const rerun = await solve(model, {
    ...options,
    onFrame: undefined,
    onStep: undefined,
    sensitivityMethod: usedSemi ? 'fdm' : 'semi',
  });
  const [own, other] = [report.sensitivities ?? {}, summaryDerivatives(rerun) ?? {}];
  const [semi, fdm] = usedSemi ? [own, other] : [other, own];
  const differenceOf = (name: string): number => {
    const { step } = rerun.sensitivities!.find((each) => each.name === name)!;
    const least = UNRESOLVED / Math.abs(step);
    return Math.max(...relativeDifferences(Object.values(semi[name]), Object.values(fdm[name]), least));
  };
  const differences = Object.keys(semi).map((name) => [name, differenceOf(name)] as const);
  const apart = differences.filter(([, difference]) => !(difference <= AGREEMENT));
  report.sensitivity_check = { semi, fdm, differences: Object.fromEntries(differences), agrees: apart.length === 0 };
  for (const [name, difference] of apart) {
    report.warnings.push(
      `The semi and fdm derivatives by ${quote(name)} differ by ${rounded(100 * difference, 2)} %. The result may have a kink here, as where two elements are equally thin.`,
    );
  }
}
