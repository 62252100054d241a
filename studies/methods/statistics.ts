import { combineMeans, combineVariances, max, mean, min, quantile, variance } from 'simple-statistics';
import type { Batch } from '../plan/evaluator.js';
import type { Column } from '../plan/formulas/interpreter.js';

export interface Moments {
  mean: number;
  /** Of the sample, with n - 1. Null for a single value. */
  std: number | null;
  min: number;
  max: number;
}

export interface Limits {
  lower?: number;
  upper?: number;
}

interface Capability {
  limits: Limits;
  /** Null with one limit only, and without scatter. */
  cp: number | null;
  cpk: number | null;
  /** The share of the values that lie beyond a limit. */
  outside: number;
}

export type ResponseStatistics = Moments & { quantiles: Record<string, number> } & Partial<Capability>;

/** simple-statistics reads typed arrays as it does plain ones, though its types do not say so. */
const asList = (column: Column): number[] => column as unknown as number[];

/** A column of a batch, without the rows that failed. */
export function answeredValues({ values, failures }: Batch, name: string): Column {
  const column = values.get(name)!;
  return failures.size === 0 ? column : column.filter((value) => !Number.isNaN(value));
}

/** The moments of values that come in batches, none of which is kept. */
export class RunningMoments {
  private count = 0;
  private mean = 0;
  private variance = 0;
  private min = Infinity;
  private max = -Infinity;

  add(column: Column): void {
    if (column.length === 0) return;
    const values = asList(column);
    const added = mean(values);
    this.variance = combineVariances(this.variance, this.mean, this.count, variance(values), added, values.length);
    this.mean = combineMeans(this.mean, this.count, added, values.length);
    this.count += values.length;
    this.min = Math.min(this.min, min(values));
    this.max = Math.max(this.max, max(values));
  }

  get moments(): Moments {
    const { count, min, max } = this;
    // Rounding would give a constant a trace of scatter, and with it an absurd Cpk.
    if (min === max) return { mean: min, std: count > 1 ? 0 : null, min, max };
    return { mean: this.mean, std: Math.sqrt((this.variance * count) / (count - 1)), min, max };
  }
}

function capabilityOf(column: Column, { mean, std }: Moments, limits: Limits): Capability {
  const { lower = -Infinity, upper = Infinity } = limits;
  const inSigmas = (distance: number): number | null =>
    std && Number.isFinite(distance) ? distance / (3 * std) : null;
  return {
    limits,
    cp: inSigmas((upper - lower) / 2),
    cpk: inSigmas(Math.min(upper - mean, mean - lower)),
    outside: column.reduce((count, value) => count + Number(value < lower || value > upper), 0) / column.length,
  };
}

export function statisticsOf(column: Column, probabilities: number[], limits?: Limits): ResponseStatistics {
  const running = new RunningMoments();
  running.add(column);
  const values = column.length > 0 ? quantile(asList(column), probabilities) : [];
  const quantiles = Object.fromEntries(values.map((value, index) => [probabilities[index], value]));
  return { ...running.moments, quantiles, ...(limits && capabilityOf(column, running.moments, limits)) };
}
