// Optimizes an approach's estimates, refines them at the optimum, and repeats until the optimum stays where it is.
import type { Coordinates } from '../gradients/space.js';
import { hasValues, type Trial } from '../optimize/problem.js';
import { Search, withinBudget } from '../optimize/search.js';
import type { Outcome, Strategy } from '../optimize/strategy.js';
import { dot } from '../../../src/maths/dense.js';
import { termProblem, type TermProblemParts } from './term-problem.js';

const MOST_CYCLES = 40;
/** Evaluations still to come, for the progress bar. */
const FIRST_GUESS = 100;

export class Cycles {
  /** The first search's first trial, and every search's best. */
  readonly path: Trial[] = [];
  search?: Search;
  count = 0;

  /** `tolerance` is the share of their scales by which the objective and the constraints may still change. */
  constructor(
    private readonly parts: Omit<TermProblemParts, 'budget'>,
    private readonly strategy: Strategy,
    private readonly tolerance: number,
  ) {}

  get best(): Trial | undefined {
    return this.path.at(-1);
  }

  /** Goes on from the last optimum, if there is one. */
  async run(): Promise<Outcome> {
    const { approach, scatter, traits } = this.parts;
    let at: Coordinates = this.best?.at ?? traits.start;
    let [lastStep, stride] = [new Float64Array(at.length), 1];
    for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
      scatter.evaluator.expect(
        scatter.evaluator.used + Math.min(Math.max(scatter.evaluator.used, FIRST_GUESS), scatter.evaluator.remaining),
      );
      const trusted = await withinBudget(approach.refine(at));
      if (trusted === undefined) return 'budget';
      const search = new Search(
        termProblem({ ...this.parts, traits: { ...traits, start: at }, budget: this.strategy.budget }),
      );
      const outcome = await this.strategy.run(search, scatter.generator);
      const { trials, judge } = search;
      const ranOut = outcome === 'budget' && approach.runs && search.problem.remaining > 2 * at.length;
      if (trials.length === 0 || (ranOut && this.best && !judge.isFeasible(judge.best(trials)))) return 'budget';
      const [start] = (await withinBudget(search.evaluate([at]))) ?? trials;
      const best = judge.best(trials);
      this.note(search, start, best);
      if (ranOut || approach.final) return outcome;
      const gap = hasValues(start)
        ? Math.max(
            Math.abs(start.objective - best.objective) / judge.scale(0),
            Math.abs(judge.violation(start) - judge.violation(best)),
          )
        : Infinity;
      if (trusted && gap <= this.tolerance) return outcome === 'budget' ? 'creeping' : outcome;
      // Estimates that swing between two designs settle when they are refined part of the way. Surrogates only gain.
      const step = Float64Array.from(best.at, (value, axis) => value - at[axis]);
      const swings = approach.runs && dot(step, lastStep) < -0.7 * dot(lastStep, lastStep);
      stride = swings ? Math.max(stride / 2, 0.1) : Math.min(1.5 * stride, 1);
      [at, lastStep] = [best.at.map((value, axis) => value - (1 - stride) * step[axis]), step];
    }
    return 'creeping';
  }

  private note(search: Search, start: Trial, best: Trial): void {
    if (this.path.length === 0) this.path.push(start);
    this.path.push(best);
    this.search = search;
    this.count++;
  }
}
