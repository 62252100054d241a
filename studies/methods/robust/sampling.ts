// Sample average approximation: every design is tried on the same N parts (common random numbers), which makes its
// statistics smooth functions of it. For beta, a part fails by the degree Phi(-g / h), where h is a share of the
// margin's standard deviation that falls as N^(-1/3). A design costs N evaluations, and a pf far below 1 / N is
// extrapolated.
import { addScaled, dot, meanOf, norm, scaled, stdOf, transposed, type Vector } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { normalCdf, normalQuantile } from '../../../src/maths/standard-normal.js';
import type { Batch } from '../../plan/evaluator.js';
import { evenNormals } from '../designs/normal-points.js';
import { combined, type ModeTree } from '../reliability/modes.js';
import { JointSpace, type Coordinates } from '../space.js';
import { evaluateWithin, nominalBatch, type Approach, type ScatterProblem } from './approach.js';
import type { Term } from './terms.js';

/** Standard normal points whose means and covariances are exact, and so are those of any linear response. */
export function commonParts(count: number, dimension: number, generator: Generator): Vector[] {
  const columns = evenNormals(dimension, generator)(count);
  if (count < 2 * dimension) return transposed(columns);
  const basis: Vector[] = [new Float64Array(count).fill(1 / Math.sqrt(count))];
  for (const column of columns) {
    const rest = basis.reduce((left, earlier) => addScaled(left, -dot(earlier, left), earlier), column);
    basis.push(scaled(rest, 1 / norm(rest)));
  }
  return transposed(basis.slice(1).map((column) => scaled(column, Math.sqrt(count - 1))));
}

/** Beyond this many widths the normal tail would underflow, so distances are compressed and keep a slope. */
const FAR = 20;

/** The beta of a sample in which each part fails by degrees. Takes the margins in widths of that step. */
export function smoothBeta(margins: readonly number[], weights?: readonly number[]): number {
  let [bad, good] = [0, 0];
  margins.forEach((margin, k) => {
    const size = Math.abs(margin);
    const tail = normalCdf(size < FAR ? -size : -FAR - Math.min(Math.log1p(size - FAR), 10));
    bad += (weights?.[k] ?? 1) * (margin > 0 ? tail : 1 - tail);
    good += (weights?.[k] ?? 1) * (margin > 0 ? 1 - tail : tail);
  });
  return bad < good ? -normalQuantile(bad / (bad + good)) : normalQuantile(good / (bad + good));
}

/**
 * Smoothing adds scatter, so each mode is drawn in by as much. Beyond the sample's reach, beta goes on as that of a
 * normal margin would. A failed evaluation is a failed part.
 */
function sampledBeta(tree: ModeTree, modes: Vector[]): number {
  const width = Math.min(1.5 * modes[0].length ** (-1 / 3), 0.9);
  const inStds = modes.map((mode) => {
    const answered = mode.filter(Number.isFinite);
    const [mean, std] = [meanOf(answered), stdOf(answered) || 1e-100];
    return mode.map((value) => (mean + (value - mean) * Math.sqrt(1 - width ** 2)) / std);
  });
  const margins = transposed(inStds).map((each) => (Number.isNaN(each[0]) ? -Infinity : combined(tree, each)));
  const [least, most] = margins.reduce(
    ([low, high], each) => [Math.min(low, each), Math.max(high, each)],
    [Infinity, -Infinity],
  );
  const beyond = least > 0 ? least : most < 0 && most > -Infinity ? most : 0;
  return beyond + smoothBeta(margins.map((margin) => (margin - beyond) / width));
}

/** Of some rows of a batch. Moments need most of them to have an answer. */
export function statisticOf(term: Term, { values }: Batch, from: number, to: number): number {
  const rowsOf = (name: string): Vector => values.get(name)!.subarray(from, to);
  if (term.kind === 'beta') return sampledBeta(term.columns.tree, term.columns.modes.map(rowsOf));
  const answered = rowsOf(term.column).filter(Number.isFinite);
  if (2 * answered.length <= to - from) return NaN;
  return term.kind === 'std' ? stdOf(answered) : meanOf(answered);
}

/** Formulas take their designs one at a time, to bound the memory. A model takes them together, to keep its jobs busy. */
const ROWS_AT_A_TIME = 8192;

export class Sampling implements Approach {
  readonly runs = true;
  readonly final = true;
  private readonly parts: Vector[];

  /** Terms that are not `wanted` get NaN, and cost nothing. */
  constructor(
    private readonly scatter: ScatterProblem,
    private readonly wanted: (term: Term) => boolean = () => true,
  ) {
    this.parts = commonParts(scatter.samples, scatter.space.variables.random.length, scatter.generator);
  }

  async refine(): Promise<boolean> {
    return true;
  }

  sample(designs: readonly Coordinates[]): Promise<Batch> {
    const rows = designs.flatMap((design) => JointSpace.at(design, this.parts));
    return evaluateWithin(this.scatter, this.scatter.space.points(rows));
  }

  async values(designs: readonly Coordinates[]): Promise<number[][]> {
    const { terms, samples } = this.scatter;
    const needs = (nominal: boolean): boolean =>
      terms.some((term) => this.wanted(term) && (term.kind === 'nominal') === nominal);
    const results: number[][] = [];
    for (const waiting = [...designs]; waiting.length > 0;) {
      const some = waiting.splice(0, Math.ceil(ROWS_AT_A_TIME / samples));
      const sample = needs(false) ? await this.sample(some) : undefined;
      const nominal = needs(true) ? await nominalBatch(this.scatter, some) : undefined;
      const valueOf = (term: Term, k: number): number =>
        term.kind === 'nominal'
          ? statisticOf(term, nominal!, k, k + 1)
          : statisticOf(term, sample!, k * samples, (k + 1) * samples);
      results.push(...some.map((_, k) => terms.map((term) => (this.wanted(term) ? valueOf(term, k) : NaN))));
    }
    return results;
  }
}
