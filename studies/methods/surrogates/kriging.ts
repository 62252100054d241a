// Kriging, or Gaussian process regression (Rasmussen and Williams, 2006), with a length for each axis, a linear trend
// and noise. With K the covariance of the n data y, k that of a point with them, and c the estimated constant:
//   mean = c + k' K^-1 (y - c),   variance = k(x, x) - k' K^-1 k + what the error of c adds.
// Points and values may have any scale. A fit costs n^3 operations, `predict` n^2 / 2 and `mean` n.
import {
  dot,
  meanOf,
  norm,
  solveLower,
  squaredDistance,
  stdOf,
  transposed,
  type Vector,
} from '../../../src/maths/dense.js';
import {
  dataOf,
  initialHyperparameters,
  KERNELS,
  solveSafely,
  tune,
  type Data,
  type Hyperparameters,
  type KernelName,
  type Solution,
} from './likelihood.js';

export interface Prediction {
  mean: number;
  /** Of the smooth function, without the noise of a single run. */
  std: number;
}

interface KrigingOptions {
  /** An earlier model of the same function. Starting from it is several times faster, and keeps its kernel. */
  start?: Kriging;
  /** The likeliest of them is taken. */
  kernels?: readonly KernelName[];
}

const ITERATIONS = { cold: 30, warm: 8 };

interface Scaling {
  centre: Vector;
  spread: Vector;
}

/** A point's relation to the data. */
interface Projection {
  here: Vector;
  apart: Vector;
  mean: number;
  whitened: Vector;
  /** What the unknown constant adds to its error. */
  level: number;
}

type Workspace = Pick<Projection, 'here' | 'apart' | 'whitened'>;

function standardized(
  point: ArrayLike<number>,
  { centre, spread }: Scaling,
  result: Vector = new Float64Array(centre.length),
): Vector {
  for (let axis = 0; axis < result.length; axis++) result[axis] = (point[axis] - centre[axis]) / spread[axis];
  return result;
}

export class Kriging {
  private readonly inverseLengths: Vector;
  private readonly trend: number;
  /** The trend's part of the mean is linear, with this gradient. */
  private readonly trendSlope: Vector;
  /** Single predictions work in this, as making arrays would take longer than the arithmetic. */
  private readonly scratch: Workspace;

  private constructor(
    private readonly scaling: Scaling,
    private readonly data: Data,
    private readonly hyperparameters: Hyperparameters,
    private readonly solution: Solution,
  ) {
    const { logs } = hyperparameters;
    this.inverseLengths = logs.slice(0, -2).map((log) => Math.exp(-log));
    this.scratch = this.workspace();
    this.trend = Math.exp(logs[logs.length - 1]);
    this.trendSlope = Float64Array.from(transposed(data.points), (axis) => this.trend * dot(axis, solution.weights));
  }

  /** Takes at least one point. Points and values must be finite. */
  static fit(points: readonly Vector[], values: ArrayLike<number>, options: KrigingOptions = {}): Kriging {
    const { start, kernels = ['gaussian', 'matern52'] } = options;
    const axes = transposed(points);
    const scaling = {
      centre: Float64Array.from(axes, meanOf),
      spread: Float64Array.from(axes, (axis) => stdOf(axis) || 1),
    };
    const standard = points.map((point) => standardized(point, scaling));
    const data = dataOf(standard, Float64Array.from(values));
    const fits = start
      ? [tune(data, start.hyperparameters, ITERATIONS.warm)]
      : kernels.map((kernel) => tune(data, initialHyperparameters(kernel, axes.length), ITERATIONS.cold));
    return new Kriging(scaling, data, ...fits.reduce((best, fit) => (fit[1].cost < best[1].cost ? fit : best)));
  }

  /** Compares models of the same values: the lower is the likelier, by the exponential of the difference. */
  get cost(): number {
    return this.solution.cost;
  }

  /** The standard deviation of a run about the smooth function. */
  get noise(): number {
    return Math.sqrt(this.solution.variance * Math.exp(this.hyperparameters.logs.at(-2)!));
  }

  mean(point: ArrayLike<number>): number {
    const { stretched, weights, constant } = this.solution;
    const { value } = KERNELS[this.hyperparameters.kernel];
    const here = standardized(point, this.scaling, this.scratch.here);
    let sum = constant + dot(here, this.trendSlope);
    for (let axis = 0; axis < here.length; axis++) here[axis] *= this.inverseLengths[axis];
    for (let i = 0; i < weights.length; i++) sum += weights[i] * value(squaredDistance(here, stretched[i]));
    return sum;
  }

  predict(point: ArrayLike<number>): Prediction {
    const projected = this.project(point, this.scratch);
    return {
      mean: projected.mean,
      std: Math.sqrt(this.solution.variance * Math.max(this.unexplained(projected, projected), 1e-15)),
    };
  }

  /** Of the errors of the predictions at these points. */
  covariance(points: readonly Vector[]): Vector[] {
    const projected = points.map((point) => this.project(point, this.workspace()));
    const rows = projected.map(() => new Float64Array(projected.length));
    projected.forEach((a, i) => {
      for (let j = 0; j <= i; j++) rows[i][j] = rows[j][i] = this.solution.variance * this.unexplained(a, projected[j]);
    });
    return rows;
  }

  /** The model after a run at `point` that came out as predicted, with nothing tuned again: the kriging believer. */
  believing(point: ArrayLike<number>): Kriging {
    const points = [...this.data.points, standardized(point, this.scaling)];
    const data = dataOf(points, Float64Array.of(...this.data.values, this.mean(point)));
    const [hyperparameters, solution] = solveSafely(data, this.hyperparameters);
    return new Kriging(this.scaling, data, hyperparameters, { ...solution, variance: this.solution.variance });
  }

  private workspace(): Workspace {
    const [here, apart] = [this.inverseLengths.slice(), this.inverseLengths.slice()];
    return { here, apart, whitened: new Float64Array(this.data.points.length) };
  }

  private project(point: ArrayLike<number>, { here, apart, whitened: covariances }: Workspace): Projection {
    const { stretched, weights, constant, factor, ones } = this.solution;
    const { value } = KERNELS[this.hyperparameters.kernel];
    const { points } = this.data;
    standardized(point, this.scaling, here);
    for (let axis = 0; axis < here.length; axis++) apart[axis] = here[axis] * this.inverseLengths[axis];
    for (let i = 0; i < points.length; i++) {
      covariances[i] = value(squaredDistance(apart, stretched[i])) + this.trend * dot(here, points[i]);
    }
    const mean = constant + dot(covariances, weights);
    const whitened = solveLower(factor, covariances);
    return { here, apart, mean, whitened, level: (1 - dot(ones, whitened)) / norm(ones) };
  }

  private unexplained(a: Projection, b: Projection): number {
    const prior = KERNELS[this.hyperparameters.kernel].value(squaredDistance(a.apart, b.apart));
    return prior + this.trend * dot(a.here, b.here) - dot(a.whitened, b.whitened) + a.level * b.level;
  }
}
