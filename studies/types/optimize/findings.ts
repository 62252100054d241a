import type { Interval } from '../../../src/maths/intervals.js';
import type { SolverName } from '../../../src/model/solvers.js';
import type { MeshFindings } from '../../../src/refinement/findings.js';
import { byName, type StudyContext } from '../../methods/method.js';
import { hasValues, type Goal, type Trial } from '../../methods/optimize/problem.js';
import type { Search } from '../../methods/optimize/search.js';
import type { MethodName, Outcome } from '../../methods/optimize/strategy.js';
import { evaluateAt } from '../../plan/formulas/interpreter.js';
import type { BaseFindings, Session } from '../study-type.js';

/** A design that was really evaluated. */
export interface Design {
  /** The design variables. */
  variables: Record<string, number>;
  responses: Record<string, number>;
  objective: number;
  feasible: boolean;
  /** Its row in evaluations.csv. */
  evaluation: number;
}

export interface ConstraintState {
  constraint: string;
  /** How far inside its limit the design is, in the comparison's units. Negative is outside. */
  margin: number;
  satisfied: boolean;
  active: boolean;
}

export interface HistoryEntry extends Pick<Design, 'evaluation' | 'variables' | 'feasible'> {
  /** Null for a failed evaluation. */
  objective: number | null;
  /** Whether it was the best design so far. */
  improved: boolean;
}

export interface SearchFindings extends BaseFindings {
  stop_reason: string;
  sense: Goal['sense'];
  /** As written. */
  objective: string;
  best: Design;
  /** Absent if the plan's initial design failed. */
  initial?: Design;
  /** At the best design. */
  constraints: ConstraintState[];
  active_constraints: string[];
  active_bounds: Record<string, 'lower' | 'upper'>;
  history: HistoryEntry[];
}

export interface OptimizeFindings extends SearchFindings {
  method: MethodName;
  /** Why `auto` chose it. */
  method_reason?: string;
  /** How gradients were taken, if the method uses them. */
  gradients?: string;
  /** Where one solver gave the gradients, and the other every value. */
  solvers?: { guide: SolverName; judge: SolverName; guide_evaluations: number; judge_evaluations: number };
  /** The best design's deck, in the study's folder. */
  deck?: string;
  verification?: Verification;
  /** Where the goal has mean, std, pf or beta. */
  scatter?: ScatterFindings;
}

/** Where a search has ended. */
export interface Optimum {
  search: Search;
  outcome: Outcome;
  initial: Trial;
  best: Trial;
  /** For each constraint, a margin within which it is active whatever its scale. */
  activeWithin?: number[];
}

export function optimumOf(search: Search, outcome: Outcome): Optimum {
  return { search, outcome, initial: search.trials[0], best: search.ranking.best(search.trials) };
}

const ENDS: Record<Outcome, [status: string, reason: string]> = {
  converged: ['converged', 'no step longer than the tolerance improves the design'],
  levelled: ['converged', 'neither its local model nor its trial steps show a further gain that counts'],
  misled: [
    'not_converged',
    'the gradients were far steeper than the runs bore out; try another initial design, or method: bayesian',
  ],
  blocked: ['blocked', 'the designs that would be better fail to evaluate'],
  creeping: ['not_converged', 'each new descent still gained a little, as along a kink'],
  explored: ['completed', 'the method has used the evaluations that it was given'],
  budget: ['max_evaluations', 'it ran out of evaluations before it converged; raise max_evaluations to go on'],
};

/** A longer history keeps every improvement, and an even sample of the rest. */
const HISTORY_LENGTH = 500;
const NEAR_BOUND = 1e-6;

type Names = Pick<StudyContext, 'variables' | 'responses'>;

export function designOf(trial: Trial, { ranking }: Search, goal: Goal, { variables, responses }: Names): Design {
  const valueOf = (name: string): number => trial.values.get(name)!;
  return {
    variables: Object.fromEntries(variables.design.map(({ name }) => [name, valueOf(name)])),
    responses: byName(responses, valueOf),
    objective: goal.sense === 'maximize' ? 0 - trial.objective : trial.objective,
    feasible: ranking.isFeasible(trial),
    evaluation: trial.evaluation,
  };
}

export function historyEntry({ evaluation, variables, objective, feasible }: Design, improved: boolean): HistoryEntry {
  return { evaluation, variables, objective, feasible, improved };
}

function historyOf(search: Search, goal: Goal, names: Names): HistoryEntry[] {
  const stride = Math.ceil(search.trials.length / HISTORY_LENGTH);
  let best: Trial | undefined;
  return search.trials.flatMap((trial, k) => {
    const improved = hasValues(trial) && (!best || search.ranking.isBetter(trial, best));
    if (improved) best = trial;
    else if (k % stride !== 0) return [];
    const entry = historyEntry(designOf(trial, search, goal, names), improved);
    return hasValues(trial) ? entry : { ...entry, objective: null };
  });
}

export function constraintStates(
  trial: Trial,
  { ranking }: Search,
  goal: Goal,
  activeWithin?: number[],
): ConstraintState[] {
  const misses = ranking.violations(trial);
  return goal.constraints.map(({ text, isEquality }, k) => ({
    constraint: text,
    margin: 0 - (isEquality ? Math.abs(trial.constraints[k]) : trial.constraints[k]),
    satisfied: misses[k] === 0,
    active: ranking.isActive(trial, k) || (activeWithin !== undefined && trial.constraints[k] >= -activeWithin[k]),
  }));
}

export function findingsOf(
  { search, outcome, initial, best, activeWithin }: Optimum,
  goal: Goal,
  names: Names,
): SearchFindings {
  const { ranking } = search;
  const constraints = constraintStates(best, search, goal, activeWithin);
  const [status, reason] = ENDS[outcome];
  const onBounds = names.variables.design.flatMap(({ name }, axis) =>
    Math.min(best.at[axis], 1 - best.at[axis]) < NEAR_BOUND
      ? [[name, best.at[axis] < 0.5 ? 'lower' : 'upper'] as const]
      : [],
  );
  return {
    status: ranking.isFeasible(best) ? status : 'infeasible',
    stop_reason: reason,
    sense: goal.sense,
    objective: goal.text,
    best: designOf(best, search, goal, names),
    initial: hasValues(initial) ? designOf(initial, search, goal, names) : undefined,
    constraints,
    active_constraints: [...new Set(constraints.filter(({ active }) => active).map(({ constraint }) => constraint))],
    active_bounds: Object.fromEntries(onBounds),
    history: historyOf(search, goal, names),
  };
}

export interface Verification {
  /** The model that checked, in words. */
  model: string;
  /** Each is absent if its run failed. */
  initial?: Design;
  best?: Design;
  /** At the best design. */
  constraints: ConstraintState[];
  /** Whether this model too prefers the best design to the initial one. */
  confirmed: boolean;
  /** Of this model, with `mesh: auto`. */
  mesh?: MeshFindings;
}

/** A statistic at the best design. */
interface StatisticFindings {
  /** As `mean(thinning)`. A probability is given as its beta. */
  statistic: string;
  /** As the search saw it. */
  estimate: number;
  /** By fresh sampling of the model itself, with its 95 % interval. Absent if that showed nothing. */
  checked?: number;
  interval?: Interval;
  /** For a beta: the checked probability. */
  pf?: number;
}

export interface ScatterFindings {
  approach: string;
  /** Searches, each on estimates refined at the optimum before. */
  cycles: number;
  /** Whether the check bears the estimates out. */
  confirmed: boolean;
  statistics: StatisticFindings[];
}

export function keepDeck({ values }: Trial, { model }: StudyContext, session: Session): string | undefined {
  const text = model?.deckText?.(model.inputs.map((formula) => evaluateAt(formula, values)));
  return text && session.keepDeck(text);
}
