// The covariance of a kriging model is variance * (kernel(distance) + trend * x.x' + noise if x is x'), around a
// constant. The constant and the variance have closed forms; this file finds the rest by restricted likelihood.
import {
  dot,
  factorize,
  inverseOf,
  meanOf,
  solveLower,
  solveUpper,
  squaredDistance,
  vectorOf,
  type Triangle,
  type Vector,
} from '../../../src/maths/dense.js';

/** A correlation as a function of the squared scaled distance, and its derivative by that. */
interface Kernel {
  value(squared: number): number;
  slope(squared: number): number;
}

/** From the smoothest to the roughest. */
export const KERNELS = {
  gaussian: {
    value: (squared) => Math.exp(-0.5 * squared),
    slope: (squared) => -0.5 * Math.exp(-0.5 * squared),
  },
  matern52: {
    value(squared) {
      const r = Math.sqrt(5 * squared);
      return (1 + r + (r * r) / 3) * Math.exp(-r);
    },
    slope(squared) {
      const r = Math.sqrt(5 * squared);
      return (-5 / 6) * (1 + r) * Math.exp(-r);
    },
  },
  matern32: {
    value(squared) {
      const r = Math.sqrt(3 * squared);
      return (1 + r) * Math.exp(-r);
    },
    slope: (squared) => -1.5 * Math.exp(-Math.sqrt(3 * squared)),
  },
} satisfies Record<string, Kernel>;

export type KernelName = keyof typeof KERNELS;

export interface Hyperparameters {
  kernel: KernelName;
  /** Logarithms of each axis's length, then of `noise` and of `trend`. */
  logs: Vector;
}

/** Points with axes of unit scatter, and their values. */
export interface Data {
  points: readonly Vector[];
  values: Vector;
  /** Of the points with each other, for the trend. */
  products: Triangle;
}

export function dataOf(points: readonly Vector[], values: Vector): Data {
  return { points, values, products: points.map((point, i) => vectorOf(i + 1, (j) => dot(point, points[j]))) };
}

export interface Solution {
  /** The points over the lengths. */
  stretched: Vector[];
  /** Their squared distances. */
  distances: Triangle;
  factor: Triangle;
  /** The factor's inverse times a column of ones. */
  ones: Vector;
  constant: number;
  variance: number;
  weights: Vector;
  /** Minus the logarithm of the posterior density: lower is better. */
  cost: number;
}

const LENGTH = { least: Math.log(0.03), most: Math.log(300), spread: 1.5, centreSpread: 2 };
const NOISE = { least: Math.log(1e-10), most: Math.log(10) };
const TREND = { least: Math.log(1e-4), most: Math.log(1e3) };

export function initialHyperparameters(kernel: KernelName, dimension: number): Hyperparameters {
  const logs = vectorOf(dimension + 2, () => Math.log(1.5 * Math.sqrt(dimension)));
  logs.set([Math.log(1e-4), Math.log(0.1)], dimension);
  return { kernel, logs };
}

/** A weak belief that the lengths are alike and of the data's size. It keeps few points from ruling an axis out. */
function prior(logs: Vector): { cost: number; gradient: Vector } {
  const dimension = logs.length - 2;
  const centre = meanOf(logs.subarray(0, dimension));
  const offset = (centre - Math.log(1.5 * Math.sqrt(dimension))) / LENGTH.centreSpread;
  const gradient = new Float64Array(logs.length);
  let cost = 0.5 * offset ** 2;
  for (let axis = 0; axis < dimension; axis++) {
    const apart = (logs[axis] - centre) / LENGTH.spread;
    cost += 0.5 * apart ** 2;
    gradient[axis] = apart / LENGTH.spread + offset / LENGTH.centreSpread / dimension;
  }
  return { cost, gradient };
}

/** Gives nothing where rounding makes the covariance singular. */
export function solve({ points, values, products }: Data, { kernel, logs }: Hyperparameters): Solution | undefined {
  const dimension = logs.length - 2;
  const factors = logs.map((log, index) => Math.exp(index < dimension ? -log : log));
  const [noise, trend] = factors.subarray(dimension);
  const stretched = points.map((point) => vectorOf(dimension, (axis) => point[axis] * factors[axis]));
  const { value } = KERNELS[kernel];
  const distances = stretched.map((point, i) => {
    const row = new Float64Array(i + 1);
    for (let j = 0; j < i; j++) row[j] = squaredDistance(point, stretched[j]);
    return row;
  });
  const factor = distances.map((squares, i) => {
    const row = new Float64Array(i + 1);
    for (let j = 0; j <= i; j++) row[j] = value(squares[j]) + trend * products[i][j];
    row[i] += noise;
    return row;
  });
  if (!factorize(factor)) return undefined;
  const ones = solveLower(factor, new Float64Array(points.length).fill(1));
  const whitened = solveLower(factor, values.slice());
  const constant = dot(ones, whitened) / dot(ones, ones);
  const residual = whitened.map((each, i) => each - constant * ones[i]);
  const degreesOfFreedom = Math.max(points.length - 1, 1);
  const variance = Math.max(dot(residual, residual) / degreesOfFreedom, 1e-30);
  const logDeterminant = factor.reduce((sum, row, i) => sum + Math.log(row[i]), 0.5 * Math.log(dot(ones, ones)));
  const cost = 0.5 * degreesOfFreedom * Math.log(variance) + logDeterminant + prior(logs).cost;
  return { stretched, distances, factor, ones, constant, variance, weights: solveUpper(factor, residual), cost };
}

/** The inverse covariance with the constant projected out. */
function precisionOf({ factor, ones }: Solution): Triangle {
  const precision = inverseOf(factor);
  const [level, size] = [solveUpper(factor, ones.slice()), dot(ones, ones)];
  precision.forEach((row, i) => {
    for (let j = 0; j <= i; j++) row[j] -= (level[i] * level[j]) / size;
  });
  return precision;
}

export function costGradient({ products }: Data, { kernel, logs }: Hyperparameters, solution: Solution): Vector {
  const { stretched, distances, weights, variance } = solution;
  const dimension = logs.length - 2;
  const [noise, trend] = logs.subarray(dimension).map(Math.exp);
  const { gradient } = prior(logs);
  const { slope } = KERNELS[kernel];
  precisionOf(solution).forEach((row, i) => {
    const a = stretched[i];
    for (let j = 0; j <= i; j++) {
      const share = (row[j] - (weights[i] * weights[j]) / variance) * (i === j ? 0.5 : 1);
      const b = stretched[j];
      const byDistance = -2 * share * slope(distances[i][j]);
      for (let axis = 0; axis < dimension; axis++) {
        const gap = a[axis] - b[axis];
        gradient[axis] += byDistance * gap * gap;
      }
      if (i === j) gradient[dimension] += share * noise;
      gradient[dimension + 1] += share * trend * products[i][j];
    }
  });
  return gradient;
}

/** Solves with as much more noise as rounding demands. */
export function solveSafely(data: Data, { kernel, logs }: Hyperparameters): [Hyperparameters, Solution] {
  const tried = { kernel, logs: logs.slice() };
  for (const noise = logs.length - 2; tried.logs[noise] < NOISE.most + 10; tried.logs[noise] += 2) {
    const solution = solve(data, tried);
    if (solution) return [tried, solution];
  }
  throw new Error('Kriging was given points or values that are not finite.');
}

/** Resilient propagation (Riedmiller and Braun). It reads only the gradient's signs, which survive ill conditioning. */
export function tune(data: Data, start: Hyperparameters, iterations: number): [Hyperparameters, Solution] {
  const dimension = start.logs.length - 2;
  const steps = vectorOf(dimension + 2, (index) => (index < dimension ? 0.2 : 1));
  const signs = new Float64Array(dimension + 2);
  let current = solveSafely(data, start);
  let best = current;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const gradient = costGradient(data, ...current);
    let predictedGain = 0;
    const logs = current[0].logs.map((log, index) => {
      const turn = signs[index] * gradient[index];
      steps[index] = Math.min(steps[index] * (turn > 0 ? 1.3 : turn < 0 ? 0.5 : 1), index < dimension ? 0.7 : 3);
      signs[index] = turn < 0 ? 0 : Math.sign(gradient[index]);
      const { least, most } = index < dimension ? LENGTH : index === dimension ? NOISE : TREND;
      const next = Math.min(Math.max(log - Math.sign(gradient[index]) * steps[index], least), most);
      predictedGain += (log - next) * gradient[index];
      return next;
    });
    if (predictedGain < 0.05) break;
    current = solveSafely(data, { kernel: start.kernel, logs });
    if (current[1].cost < best[1].cost) best = current;
  }
  return best;
}
