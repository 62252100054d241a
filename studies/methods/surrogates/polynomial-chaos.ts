// Sparse polynomial chaos, after Blatman and Sudret (2011): y is a sum of products of each variable's orthonormal
// polynomials. Orthogonal least squares takes up to 100 terms, one at a time, and cross-validation of that whole search
// picks their degree and number. It converges slowly at a kink or a jump.
import { addScaled, dot, meanOf, stdOf, vectorOf, type Vector } from '../../../src/maths/dense.js';
import type { Distribution } from '../../plan/distributions/distribution.js';
import { pursue } from './matching-pursuit.js';
import { orthonormal, type Polynomials } from './orthonormal.js';

/** A product of polynomials of single variables. */
type Term = readonly { axis: number; degree: number }[];

export interface Chaos {
  /** The mean square error of cross-validation, over the variance. */
  error: number;
  degree: number;
  terms: number;
  /** Points less terms. */
  degreesOfFreedom: number;
  /** For independent variables: its variance over the sample's. Well above 1, much of it lies where no point does. */
  spread: number;
  values(points: readonly Vector[]): Vector;
  /** Of the variance, for independent variables: that of the terms in this variable alone, and of all that hold it. */
  shares(axis: number): [number, number];
}

const MOST = { degree: 16, candidates: 1500, terms: 100, fruitless: 3 };
const FOLDS = 8;
const EXACT = 1e-12;

/** Nothing if they are too many. */
function termsWithin(dimension: number, degree: number, interacting: number): Term[] | undefined {
  const terms: Term[] = [[]];
  for (const term of terms) {
    const left = degree - term.reduce((sum, each) => sum + each.degree, 0);
    for (let axis = (term.at(-1)?.axis ?? -1) + 1; axis < dimension && term.length < interacting; axis++) {
      for (let power = 1; power <= left; power++) terms.push([...term, { axis, degree: power }]);
    }
    if (terms.length > MOST.candidates && interacting > 1) return undefined;
  }
  return terms;
}

/** With fewer variables in a term, and then with lower degrees in interactions, until they are few enough. */
function candidateTerms(dimension: number, degree: number): Term[] {
  const single = termsWithin(dimension, degree, 1)!;
  for (let mixed = degree; mixed > 1; mixed--) {
    const terms = [5, 3, 2].reduce<Term[] | undefined>(
      (found, interacting) => found ?? termsWithin(dimension, mixed, interacting),
      undefined,
    );
    if (terms) return [...single, ...terms.filter((term) => term.length > 1)];
  }
  return single;
}

function columnsOf(terms: readonly Term[], table: Vector[][]): Vector[] {
  return terms.map((term) =>
    vectorOf(table.length, (row) => term.reduce((product, { axis, degree }) => product * table[row][axis][degree], 1)),
  );
}

const tableOf = (polynomials: Polynomials[], points: readonly Vector[]): Vector[][] =>
  points.map((point) => polynomials.map((of, axis) => of(point[axis])));

function combination(columns: readonly Vector[], coefficients: Vector): Vector {
  return coefficients.reduce<Vector>(
    (sum, coefficient, k) => addScaled(sum, coefficient, columns[k]),
    new Float64Array(columns[0].length),
  );
}

/** The best number of terms, and its mean square error on the points held out. */
function crossValidate(columns: Vector[], values: Vector): { count: number; error: number } {
  const most = Math.max(Math.min(MOST.terms, Math.floor(values.length / 2)), 2);
  const errors = new Float64Array(most);
  // Blocks, not strides: a run of Sobol' points is even, but every eighth point is not.
  for (let fold = 0; fold < FOLDS; fold++) {
    const [from, to] = [fold, fold + 1].map((edge) => Math.round((edge * values.length) / FOLDS));
    const without = (column: Vector): Vector =>
      vectorOf(column.length - to + from, (row) => column[row < from ? row : row + to - from]);
    const { taken, coefficients } = pursue(columns.map(without), without(values), most);
    const held = taken.map((k) => columns[k].subarray(from, to));
    errors.forEach((_, k) => {
      const residuals = addScaled(combination(held, coefficients(k + 1)), -1, values.subarray(from, to));
      errors[k] += dot(residuals, residuals) / values.length;
    });
  }
  const least = Math.min(...errors);
  const count = errors.findIndex((error) => error <= 1.02 * least + EXACT) + 1;
  return { count, error: errors[count - 1] };
}

function bestDegree(
  polynomials: Polynomials[],
  points: readonly Vector[],
  values: Vector,
): { degree: number; count: number; error: number } {
  const table = tableOf(polynomials, points);
  let best = { degree: 0, count: 1, error: Infinity };
  for (let degree = 1; degree <= Math.min(MOST.degree, best.degree + MOST.fruitless) && best.error > EXACT; degree++) {
    const tried = crossValidate(columnsOf(candidateTerms(polynomials.length, degree), table), values);
    if (tried.error < 0.95 * best.error) best = { degree, ...tried };
  }
  return best;
}

/** Takes the variables' own values. A skewed unbounded variable's polynomials may be better taken of its normal image. */
export function fitChaos(
  distributions: readonly Distribution[],
  points: readonly Vector[],
  values: readonly number[],
): Chaos {
  const [mean, std] = [meanOf(values), stdOf(values)];
  const standard = Float64Array.from(values, (value) => (std > 1e-13 * Math.abs(mean) ? (value - mean) / std : 0));
  const tailed = distributions.map((each) => each.fromNormal(6) - each.mean > 6.01 * each.std);
  const { polynomials, degree, count, error } = (tailed.includes(true) ? [false, true] : [false])
    .map((ofImages) => distributions.map((each, axis) => orthonormal(each, MOST.degree, ofImages && tailed[axis])))
    .map((each) => ({ polynomials: each, ...bestDegree(each, points, standard) }))
    .reduce((best, each) => (each.error < best.error ? each : best));
  const candidates = candidateTerms(distributions.length, degree);
  const pursuit = pursue(columnsOf(candidates, tableOf(polynomials, points)), standard, count);
  const [terms, coefficients] = [pursuit.taken.map((k) => candidates[k]), pursuit.coefficients(count)];
  const varianceOf = (counts: (term: Term) => boolean): number =>
    terms.reduce((sum, term, k) => sum + (counts(term) ? coefficients[k] ** 2 : 0), 0);
  const spread = varianceOf((term) => term.length > 0);
  return {
    error,
    spread,
    degree: Math.max(...terms.map((term) => term.reduce((sum, each) => sum + each.degree, 0))),
    terms: terms.length,
    degreesOfFreedom: points.length - terms.length,
    values: (others) =>
      combination(columnsOf(terms, tableOf(polynomials, others)), coefficients).map((y) => mean + std * y),
    shares(axis) {
      const holds = (term: Term): boolean => term.some((each) => each.axis === axis);
      const whole = spread || 1;
      return [varianceOf((term) => term.length === 1 && holds(term)) / whole, varianceOf(holds) / whole];
    },
  };
}
