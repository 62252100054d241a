// Sensitivity by pairs of points A and B, and mixtures Ai of them in which only variable i comes from B. With the
// variance V of the response y, and E the mean over the pairs:
//   first = E[y(B) (y(Ai) - y(A))] / V   (Saltelli and others, 2010)
//   total = E[(y(Ai) - y(A))^2] / 2V     (Jansen, 1999)
// With correlations they are Kucherenko's (2012), and each needs a mixture of its own. Morris's (1991) elementary
// effects are y(Ai) - y(A) over the step in quantiles. With n variables a pair costs n + 2 evaluations, or n + 1 for
// Morris.
import { RunError } from '../../../src/errors.js';
import { addScaled, dot, meanOf, transposed, type Vector } from '../../../src/maths/dense.js';
import type { Generator } from '../../../src/maths/generator.js';
import { Z95, type Interval } from '../../../src/maths/intervals.js';
import { normalCdf } from '../../../src/maths/standard-normal.js';
import { counted } from '../../../src/text/wording.js';
import { BATCH_SIZE, type Points } from '../../plan/evaluator.js';
import type { Column } from '../../plan/formulas/interpreter.js';
import { evenNormals } from '../designs/normal-points.js';
import { byName } from '../method.js';
import { asShare, directionsOf, type Factors, type Influence, type InfluenceMethod } from './method.js';

/** The mean of some terms over the mean of others, with its interval by the delta method. */
class Ratio {
  private readonly sums = { count: 0, a: 0, b: 0, aa: 0, ab: 0, bb: 0 };

  add(a: number, b: number): void {
    const { sums } = this;
    sums.count++;
    sums.a += a;
    sums.b += b;
    sums.aa += a * a;
    sums.ab += a * b;
    sums.bb += b * b;
  }

  get value(): number {
    return this.sums.b > 0 ? this.sums.a / this.sums.b : 0;
  }

  get interval(): Interval {
    const { value, sums } = this;
    if (sums.count < 4) return [0, 1];
    const error = Math.sqrt(Math.max(sums.aa - 2 * value * sums.ab + value ** 2 * sums.bb, 0)) / sums.b || 0;
    // The terms are skewed, so a small sample needs a wider interval than Student's would give.
    const halfWidth = (Z95 + 10 / sums.count) * error;
    return [asShare(asShare(value) - halfWidth), asShare(asShare(value) + halfWidth)];
  }
}

/** What the pairs show of one variable and one response. */
class Effects {
  readonly first = new Ratio();
  readonly total = new Ratio();
  // Effects are weighted by their steps, so that a short step through noise counts for little.
  private readonly signed = new Ratio();
  private readonly absolute = new Ratio();
  private readonly slope = new Ratio();
  private readonly square = new Ratio();

  addStep(change: number, step: number): void {
    this.signed.add(change * Math.sign(step), Math.abs(step));
    this.absolute.add(Math.abs(change), Math.abs(step));
    this.slope.add(change * step, step ** 2);
    this.square.add(change ** 2, step ** 2);
  }

  get sobol(): Influence {
    const { first, total } = this;
    return {
      first: asShare(first.value),
      total: asShare(total.value),
      first_interval: first.interval,
      total_interval: total.interval,
    };
  }

  get morris(): Influence {
    const sigma = Math.sqrt(Math.max(this.square.value - this.slope.value ** 2, 0));
    const { total, total_interval } = this.sobol;
    return { first: null, total, total_interval, mu_star: this.absolute.value, mu: this.signed.value, sigma };
  }
}

interface PairSampling {
  factors: Factors;
  pairs: number;
  /** Without first-order indices, B itself is not evaluated. */
  firstOrder: boolean;
  generator: Generator;
  /** A column for each response. NaN where an evaluation failed. */
  evaluate(points: Points): Promise<Column[]>;
}

function runsOfPair({ names, factor }: Factors, firstOrder: boolean): number {
  return 1 + names.length + (firstOrder ? 1 + (factor ? names.length : 0) : 0);
}

/** By response and variable. A pair with a failed evaluation cannot be used. */
export async function samplePairs(sampling: PairSampling): Promise<{ effects: Effects[][]; usable: number }> {
  const { factors, pairs, firstOrder, generator, evaluate } = sampling;
  const dimension = factors.names.length;
  const directions = factors.names.map((_, axis) => directionsOf(factors, axis));
  const runs = runsOfPair(factors, firstOrder);
  const groupOf = (a: Vector, b: Vector): Vector[] => {
    const mixed = (direction: Vector): Vector => addScaled(a, dot(b, direction) - dot(a, direction), direction);
    const setting = firstOrder && factors.factor ? directions.map((each) => mixed(each.setting)) : [];
    return [a, ...directions.map(({ changing }) => mixed(changing)), ...setting, ...(firstOrder ? [b] : [])];
  };
  const next = evenNormals(2 * dimension, generator);
  let [effects, centres, usable]: [Effects[][], number[], number] = [[], [], 0];
  for (let done = 0; done < pairs;) {
    const both = transposed(next(Math.min(Math.ceil(BATCH_SIZE / runs), pairs - done)));
    const groups = both.map((u) => groupOf(u.subarray(0, dimension), u.subarray(dimension)));
    const columns = await evaluate(factors.points(transposed(groups.flat())));
    if (usable === 0) {
      effects = columns.map(() => directions.map(() => new Effects()));
      centres = columns.map((column) => meanOf(column.filter(Number.isFinite)));
    }
    groups.forEach((group, pair) => {
      const rows = columns.map((column, k) => column.slice(pair * runs, (pair + 1) * runs).map((y) => y - centres[k]));
      if (rows[0].some(Number.isNaN)) return;
      usable++;
      rows.forEach((y, k) => {
        const variance = firstOrder ? (y[0] ** 2 + y[runs - 1] ** 2) / 2 : dot(y, y) / runs;
        effects[k].forEach((each, axis) => {
          const change = y[1 + axis] - y[0];
          const quantileOf = (u: Vector): number => normalCdf(dot(u, directions[axis].changing));
          each.total.add(change ** 2 / 2, variance);
          if (firstOrder) each.first.add(y[runs - 1] * (y[runs - 1 - dimension + axis] - y[0]), variance);
          else each.addStep(change, quantileOf(group[1 + axis]) - quantileOf(group[0]));
        });
      });
    });
    done += groups.length;
  }
  return { effects, usable };
}

const LEAST_PAIRS = 2;

function pairMethod(kind: 'sobol' | 'morris', usual: { formulas: number; model: number }): InfluenceMethod {
  const firstOrder = kind === 'sobol';
  return {
    least: (factors) => LEAST_PAIRS * runsOfPair(factors, firstOrder),
    prepare({ factors, responses, costly, samples, budget }) {
      const runs = runsOfPair(factors, firstOrder);
      const wanted = Math.max(samples ?? (costly ? usual.model : usual.formulas), LEAST_PAIRS);
      const pairs = Math.min(wanted, Math.floor(budget / runs));
      return {
        evaluations: { count: pairs * runs, exact: true },
        async run({ evaluator, generator, warn }) {
          const evaluate = async (points: Points): Promise<Column[]> => {
            const { values } = await evaluator.evaluate(points);
            return responses.map((name) => values.get(name)!);
          };
          const { effects, usable } = await samplePairs({ factors, pairs, firstOrder, generator, evaluate });
          if (usable === 0)
            throw new RunError('Every sample has a failed evaluation; use method: pce, which can do without them.');
          if (usable < pairs)
            warn(
              `${pairs - usable} of ${counted(pairs, 'sample')} have a failed evaluation. The indices describe the rest, and may be biased.`,
            );
          if (pairs < wanted) warn(`max_evaluations allowed ${pairs} of ${counted(wanted, 'sample')}.`);
          return {
            status: pairs < wanted ? 'max_evaluations' : 'completed',
            samples: pairs,
            indices: byName(responses, (_, k) => byName(factors.names, (__, axis) => effects[k][axis][kind])),
          };
        },
      };
    },
  };
}

export const sobolIndices = pairMethod('sobol', { formulas: 16_384, model: 128 });

/** In the radial form (Campolongo, Saltelli and Cariboni, 2011), whose points give a rough total index too. */
export const morris = pairMethod('morris', { formulas: 256, model: 16 });
