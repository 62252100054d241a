import { RunError } from '../../../src/errors.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import { legible } from '../../../src/text/wording.js';
import type { StudyContext } from '../../methods/method.js';
import { hasValues, type Traits, type Trial } from '../../methods/optimize/problem.js';
import type { Outcome, Strategy } from '../../methods/optimize/strategy.js';
import { nominalBatch, type Approach, type ScatterProblem } from '../../methods/robust/approach.js';
import { checkDesign, type Checked } from '../../methods/robust/check.js';
import { Cycles, termsOf } from '../../methods/robust/cycles.js';
import type { Term, TermGoal } from '../../methods/robust/terms.js';
import { probesOf } from '../../methods/space.js';
import { nominalPoint } from '../../plan/variables/variables.js';
import { allSteps, randomSteps } from '../../running/mesh/steps.js';
import type { Session } from '../study-type.js';
import {
  designOf,
  findingsOf,
  historyEntry,
  keepDeck,
  optimumOf,
  type Design,
  type ScatterFindings,
  type SearchFindings,
} from './findings.js';
import { withMeshError } from './mesh-error.js';

interface RobustParts {
  goal: TermGoal;
  context: StudyContext;
  /** Its evaluator has the whole budget. */
  scatter: ScatterProblem;
  approach: { name: string; make(scatter: ScatterProblem): Approach };
  traits: Traits;
  strategy: Strategy;
  /** Samples for each statistic, and the evaluations to keep back for them. */
  check: { size: number; reserve: number; betaTolerance: number };
}

type RobustFindings = SearchFindings & { scatter: ScatterFindings; deck?: string };

/** For the responses at the initial and the best design. */
export const NOMINAL_RUNS = 2;
const MOST_CORRECTIONS = 4;
/** The share of a moment by which its check may differ, beyond the sampling error. */
const MOMENT_TOLERANCE = 0.02;
const CYCLE_TOLERANCE = { exact: 1e-5, learned: 2e-3 };

const textOf = ({ kind, text }: Term): string => (kind === 'nominal' ? text : `${kind}(${text})`);

/** How far an estimate is from its check, where that is too far; else 0. */
function discrepancy(term: Term, estimate: number, check: Checked | undefined, betaTolerance: number): number {
  if (!check) return 0;
  const { value, interval } = check;
  const outside = (below: number, above: number): number =>
    estimate < interval[0] - below || estimate > interval[1] + above ? value - estimate : 0;
  if (term.kind !== 'beta') {
    const tolerance =
      MOMENT_TOLERANCE *
      (term.kind === 'mean' ? Math.min(Math.abs(value), 200 * (interval[1] - value)) : Math.abs(value));
    return outside(tolerance, tolerance);
  }
  // A limit that is far from binding needs no exact value, and erring on the safe side matters less.
  const idle = Math.min(estimate - 3 * betaTolerance, value) > (term.target ?? 8);
  return idle ? 0 : outside(3 * betaTolerance, betaTolerance);
}

/** A sample without a failure shows nothing, but is just what a beta far above its target should give. */
function isVague(term: Term, estimate: number, check: Checked | undefined): boolean {
  if (term.kind !== 'beta') return !check;
  const { target = 4 } = term;
  return check ? check.interval[0] < Math.min(estimate, target) - 1 : estimate < target + 2;
}

export class RobustRun {
  private readonly corrections: number[];
  private readonly approach: Approach;
  private readonly cycles: Cycles;

  constructor(private readonly parts: RobustParts) {
    const { goal, scatter, traits, strategy, check } = parts;
    const searching = { ...scatter, evaluator: scatter.evaluator.leaving(check.reserve + NOMINAL_RUNS) };
    this.corrections = goal.terms.map(() => 0);
    this.approach = parts.approach.make(searching);
    const { approach, corrections } = this;
    const tolerance = scatter.costly || !approach.runs ? CYCLE_TOLERANCE.learned : CYCLE_TOLERANCE.exact;
    this.cycles = new Cycles({ goal, scatter: searching, approach, traits, corrections }, strategy, tolerance);
  }

  async run(session: Session): Promise<RobustFindings> {
    const { goal, scatter, check, context } = this.parts;
    const { mesh } = session;
    if (mesh?.mode === 'auto') {
      const start = nominalPoint(context.variables);
      await mesh.correctAt(start, allSteps(context.variables, start));
    }
    for (let round = 0; ; round++) {
      const outcome = await this.cycles.run();
      const { best, search } = this.cycles;
      if (!best || !search)
        throw new RunError('max_evaluations ended the study before it had tried one design; raise it.');
      if (!hasValues(best)) throw new RunError('No design gave enough answers to work out its statistics.');
      // The check is corrected at this design. The search keeps its own correction, which its surrogates have learnt.
      const conclude = async (): Promise<RobustFindings | undefined> => {
        const point = nominalPoint(context.variables, scatter.space.designAt(best.at));
        const steps = randomSteps(context.variables, point);
        const corrected = mesh?.mode === 'auto' ? await mesh.correctAt(point, steps) : undefined;
        const evaluator = scatter.evaluator.leaving(NOMINAL_RUNS);
        const checks = await checkDesign(best.at, { ...scatter, evaluator, approach: this.approach, size: check.size });
        const gaps = termsOf(best, goal).map((estimate, k) =>
          discrepancy(goal.terms[k], estimate, checks[k], check.betaTolerance),
        );
        const canGoOn = round < MOST_CORRECTIONS && outcome !== 'budget' && evaluator.remaining > 1.5 * check.reserve;
        if (canGoOn && gaps.some((gap) => gap !== 0))
          return void gaps.forEach((gap, k) => (this.corrections[k] += gap));
        const findings = await this.findings(session, outcome, checks, gaps);
        if (!mesh) return findings;
        const estimate = corrected ?? (await mesh.estimateAt(point, steps));
        return withMeshError(findings, goal, { mesh, estimate, space: scatter.space.randomSpace(best.at)! });
      };
      const findings = await (mesh ? mesh.restoringCorrection(conclude) : conclude());
      if (findings) return findings;
    }
  }

  /** With their responses, at the means of the random variables. */
  private async completed(trials: Trial[]): Promise<Trial[]> {
    const { scatter } = this.parts;
    const designs = trials.map(({ at }) => at);
    const before = scatter.evaluator.used;
    const probes = probesOf(await nominalBatch(scatter, designs), designs);
    return probes.map(({ values }, k) => ({ ...trials[k], values, evaluation: before + k + 1 }));
  }

  private async findings(
    session: Session,
    outcome: Outcome,
    checks: (Checked | undefined)[],
    gaps: number[],
  ): Promise<RobustFindings> {
    const { goal, context, check } = this.parts;
    const { path, count } = this.cycles;
    const [search, best] = [this.cycles.search!, this.cycles.best!];
    const found = findingsOf(optimumOf(search, outcome), goal.goal, context);
    const estimates = termsOf(best, goal);
    const margins = goal.rows(best.values, estimates, 'written').slice(1);
    const designAt = (trial: Trial): Design => designOf(trial, search, goal.goal, context);
    const [first, last] = await this.completed([path[0], best]);
    const [initial, final] = [first, last].map(designAt);

    const statistics = goal.terms.map((term, k) => {
      const { value, interval } = checks[k] ?? {};
      const pf = term.kind === 'beta' && value !== undefined ? normalCdf(-value) : undefined;
      return { statistic: textOf(term), estimate: estimates[k], checked: value, interval, pf };
    });
    const shortOf = goal.terms.map(
      (term, k) =>
        term.kind === 'beta' &&
        found.best.feasible &&
        (checks[k]?.interval[1] ?? Infinity) < (term.target ?? -Infinity),
    );
    const vague = goal.terms.map((term, k) => isVague(term, estimates[k], checks[k]));
    statistics.forEach(({ statistic, estimate, checked }, k) => {
      const sampled = `Sampling gives ${statistic} as ${legible(checked)}, against the ${legible(estimate)} that the search saw`;
      if (vague[k]) session.warn(`Sampling could not pin down ${statistic}; raise check_samples or max_evaluations.`);
      else if (gaps[k]) session.warn(`${sampled}; raise max_evaluations, or try another approach.`);
      else if (shortOf[k])
        session.warn(`${sampled}. That is within beta_tolerance, ${check.betaTolerance}; lower it to close the gap.`);
    });
    const confirmed = !vague.includes(true) && gaps.every((gap) => gap === 0);
    const broken = goal.terms.some((term, k) => term.kind === 'beta' && gaps[k] < 0 && shortOf[k]);
    return {
      ...found,
      status: !confirmed && ['converged', 'completed'].includes(found.status) ? 'not_confirmed' : found.status,
      best: { ...final, feasible: final.feasible && !broken },
      initial: hasValues(first) ? initial : undefined,
      constraints: found.constraints.map((state, k) =>
        goal.goal.constraints[k].isEquality ? state : { ...state, margin: 0 - margins[k] },
      ),
      history: count === 1 ? found.history : path.filter(hasValues).map((trial) => historyEntry(designAt(trial), true)),
      scatter: { approach: this.parts.approach.name, cycles: count, confirmed, statistics },
      deck: keepDeck(last, context, session),
    };
  }
}
