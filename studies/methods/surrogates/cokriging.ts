// Cokriging of a model's outputs near one point, from values and slopes (Morris, Mitchell and Ylvisaker 1993) of two
// fidelities (Kennedy and O'Hagan 2000): the model is its guide plus a difference, and both are Gaussian processes with
// a Matérn 5/2 covariance. The guide's slopes so give the shape, and the model's own values correct them. Ripples count
// as noise, so this follows the trend. Each output takes the likeliest of a few hyperparameters, which lets the outputs
// share their factorizations.
import {
  dot,
  factorize,
  solveLower,
  solveUpper,
  squaredDistance,
  vectorOf,
  type Triangle,
  type Vector,
} from '../../../src/maths/dense.js';
import type { Coordinates } from '../space.js';

/** What one run gave. */
export interface Sample {
  at: Coordinates;
  outputs: readonly number[];
  /** By axis, and then by output. An axis may lack them. */
  slopes?: readonly (readonly number[] | undefined)[];
  isGuide?: boolean;
  /** Samples that share a number above 0 come from an earlier state of the model, such as another mesh. */
  era?: number;
}

/** The last two are shares of the usual slope. */
interface Hyperparameters {
  /** Of the correlation, in the unit of length. */
  length: number;
  ripple: number;
  guideError: number;
}

/** Each value, with the logarithm of its prior weight. */
const CHOICES: Record<keyof Hyperparameters, [number, number][]> = {
  length: [
    [0.7, -1],
    [1.5, 0],
    [3, -0.5],
    [8, -1.5],
  ],
  ripple: [
    [0.003, -2],
    [0.05, 0],
    [0.25, -0.5],
  ],
  guideError: [
    [0.1, -0.5],
    [0.3, 0],
    [1, -1],
  ],
};
/** A ripple's height over its slope, in the unit of length. */
const RIPPLE_WIDTH = 0.04;
/** Of the slopes of an earlier era. */
const ERA_ERROR = 0.3;
/** The variance of each source's own level, which is as good as unknown. */
const LEVEL = 100;

/** A sample's value, or with an axis its slope. The place is in the unit of length, from the centre. */
interface Row {
  sample: Sample;
  place: Vector;
  axis?: number;
}

const isSameSource = (a: Sample, b: Sample): boolean => !a.isGuide === !b.isGuide && (a.era ?? 0) === (b.era ?? 0);

/** Of a process whose slopes have a variance of 1. */
function matern(a: Row, b: Row, length: number): number {
  const rate = Math.sqrt(5) / length;
  const s = rate * Math.sqrt(squaredDistance(a.place, b.place));
  const apart = (axis: number): number => a.place[axis] - b.place[axis];
  if (a.axis === undefined)
    return Math.exp(-s) * (b.axis === undefined ? (3 + 3 * s + s * s) / rate ** 2 : (1 + s) * apart(b.axis));
  if (b.axis === undefined) return -Math.exp(-s) * (1 + s) * apart(a.axis);
  return Math.exp(-s) * ((a.axis === b.axis ? 1 + s : 0) - rate ** 2 * apart(a.axis) * apart(b.axis));
}

/** How much of their variation two samples share. */
function shared(a: Pick<Sample, 'isGuide' | 'era'>, b: typeof a, { guideError }: Hyperparameters): number {
  return 1 + (a.isGuide || b.isGuide ? 0 : guideError ** 2) + (a.era && a.era === b.era ? ERA_ERROR ** 2 : 0);
}

function covarianceOf(rows: readonly Row[], smooth: Triangle, hyper: Hyperparameters): Triangle {
  return rows.map((a, i) =>
    vectorOf(i + 1, (j) => {
      const b = rows[j];
      const level = a.axis === undefined && b.axis === undefined && isSameSource(a.sample, b.sample) ? LEVEL : 0;
      const noise = i === j ? hyper.ripple * (a.axis === undefined ? RIPPLE_WIDTH : 1) : 0;
      return shared(a.sample, b.sample, hyper) * smooth[i][j] + level + noise ** 2;
    }),
  );
}

interface Factored {
  hyper: Hyperparameters;
  factor: Triangle;
  /** The part of the log posterior that no output changes. */
  weight: number;
}

function* factorizations(rows: readonly Row[]): Generator<Factored> {
  const guideErrors = rows.some(({ sample }) => sample.isGuide) ? CHOICES.guideError : [[0, 0]];
  for (const [length, ofLength] of CHOICES.length) {
    const smooth = rows.map((a, i) => vectorOf(i + 1, (j) => matern(a, rows[j], length)));
    for (const [ripple, ofRipple] of CHOICES.ripple) {
      for (const [guideError, ofGuide] of guideErrors) {
        const hyper = { length, ripple, guideError };
        const factor = covarianceOf(rows, smooth, hyper);
        if (!factorize(factor)) continue;
        const weight = factor.reduce((sum, row, i) => sum - Math.log(row[i]), ofLength + ofRipple + ofGuide);
        yield { hyper, factor, weight };
      }
    }
  }
}

interface OutputFit {
  factored: Factored;
  /** The usual slope. */
  spread: number;
  /** For each row, times what its sample shares with the model. */
  weights: Vector;
}

export class Cokriging {
  private readonly rows: Row[];
  private readonly fits: OutputFit[];
  private readonly shifts: number[];
  private readonly slopeFactors = new Map<Factored, Triangle>();

  /** It is exact at `centre`, which is one of the samples. Most of them lie within `unit` of it. */
  constructor(
    samples: readonly Sample[],
    private readonly centre: Sample,
    private readonly unit: number,
  ) {
    this.rows = samples.flatMap((sample) => {
      const place = this.placeOf(sample.at);
      return [
        { sample, place },
        ...(sample.slopes ?? []).flatMap((slopes, axis) => (slopes ? { sample, place, axis } : [])),
      ];
    });
    const firsts = this.rows.map(({ sample }) => samples.find((other) => isSameSource(sample, other))!);
    const freedom = Math.max(this.rows.length - new Set(firsts).size, 1);
    const candidates = [...factorizations(this.rows)];
    this.fits = centre.outputs.map((_, k) => {
      const data = vectorOf(this.rows.length, (i) => {
        const { sample, axis } = this.rows[i];
        return axis === undefined ? sample.outputs[k] - firsts[i].outputs[k] : unit * sample.slopes![axis]![k];
      });
      const scored = candidates.map((factored) => {
        const whitened = solveLower(factored.factor, data.slice());
        const spread = Math.sqrt(dot(whitened, whitened) / freedom);
        return { factored, whitened, spread, score: factored.weight - freedom * Math.log(spread) };
      });
      const { factored, whitened, spread } = scored.reduce((best, each) => (each.score > best.score ? each : best));
      const weights = solveUpper(factored.factor, whitened).map(
        (weight, i) => weight * shared(this.rows[i].sample, {}, factored.hyper),
      );
      return { factored, spread, weights };
    });
    this.shifts = this.trendAt(centre.at).map((trend, k) => centre.outputs[k] - trend);
  }

  at(point: Coordinates): number[] {
    return this.trendAt(point).map((trend, k) => trend + this.shifts[k]);
  }

  /** For each output, a draw of what its slopes at the centre may be wrong by. `normal` gives standard normal numbers. */
  slopeErrors(normal: () => number): Vector[] {
    return this.fits.map(({ factored, spread }) => {
      const factor = this.slopeFactor(factored);
      const draws = vectorOf(factor.length, normal);
      return vectorOf(factor.length, (axis) => (spread / this.unit) * dot(factor[axis], draws, axis + 1));
    });
  }

  private placeOf(point: Coordinates): Vector {
    return vectorOf(point.length, (axis) => (point[axis] - this.centre.at[axis]) / this.unit);
  }

  private trendAt(point: Coordinates): number[] {
    const place = this.placeOf(point);
    const byLength = new Map<number, Vector>();
    return this.fits.map(({ factored: { hyper }, weights }) => {
      if (!byLength.has(hyper.length)) byLength.set(hyper.length, this.covariancesAt(place, hyper.length));
      return dot(byLength.get(hyper.length)!, weights);
    });
  }

  /** `matern` from a value to every row. A sample's slopes follow its value, and share its exponential. */
  private covariancesAt(place: Vector, length: number): Vector {
    const rate = Math.sqrt(5) / length;
    let ofSlopes = 0;
    return vectorOf(this.rows.length, (i) => {
      const { place: other, axis } = this.rows[i];
      if (axis !== undefined) return ofSlopes * (place[axis] - other[axis]);
      const s = rate * Math.sqrt(squaredDistance(place, other));
      const decay = Math.exp(-s);
      ofSlopes = decay * (1 + s);
      return (decay * (3 + 3 * s + s * s)) / rate ** 2;
    });
  }

  /** The Cholesky factor of the posterior covariance of the slopes at the centre. */
  private slopeFactor(factored: Factored): Triangle {
    if (this.slopeFactors.has(factored)) return this.slopeFactors.get(factored)!;
    const { rows, centre } = this;
    const { hyper, factor } = factored;
    const place = this.placeOf(centre.at);
    const explained = centre.at.map((_, axis) => {
      const covariance = (row: Row): number =>
        shared(row.sample, {}, hyper) * matern({ sample: centre, place, axis }, row, hyper.length);
      return solveLower(factor, Float64Array.from(rows, covariance));
    });
    const prior = shared({}, {}, hyper) + 1e-8;
    const left = explained.map((a, i) => vectorOf(i + 1, (j) => (i === j ? prior : 0) - dot(a, explained[j])));
    // Rounding breaks it only where nothing is left.
    if (!factorize(left)) for (const row of left) row.fill(0);
    this.slopeFactors.set(factored, left);
    return left;
  }
}
