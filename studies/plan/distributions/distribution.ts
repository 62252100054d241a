/**
 * A random variable as a rising function of a standard normal one. Mapping directly, not through a probability near 1,
 * keeps both tails accurate.
 */
export interface Distribution extends Moments {
  fromNormal(u: number): number;
  /** Where a probability gives the value faster than its normal image does. */
  quantile?(p: number): number;
  /** Infinite outside the support. */
  toNormal(x: number): number;
}

export const PARAMETER_NAMES = ['mean', 'std', 'cov', 'lower', 'upper'] as const;
export type ParameterName = (typeof PARAMETER_NAMES)[number];
export type Parameters = Partial<Record<ParameterName, number>>;

/** Throws a `ParameterError` when no such distribution exists. */
export type Family = (parameters: Parameters) => Distribution;

export class ParameterError extends Error {}

export interface Moments {
  mean: number;
  std: number;
}

export function momentsOf({ mean, std, cov }: Parameters): Moments {
  if (mean === undefined) throw new ParameterError('mean is missing; give mean, with std or cov');
  if (std !== undefined && cov !== undefined) throw new ParameterError('std and cov are both given; keep one');
  if (std === undefined && cov === undefined) {
    throw new ParameterError('the scatter is missing; give std, or cov for std / mean');
  }
  if (cov !== undefined && mean === 0) throw new ParameterError('cov means nothing when the mean is 0; give std');
  const [name, scatter] = std === undefined ? ['cov', cov!] : ['std', std];
  if (!(scatter > 0)) {
    throw new ParameterError(`${name} is ${scatter}; make it positive, or write a plain number for a constant`);
  }
  return { mean, std: std ?? scatter * Math.abs(mean) };
}

export function positiveMomentsOf(parameters: Parameters): Moments {
  const moments = momentsOf(parameters);
  if (moments.mean > 0) return moments;
  throw new ParameterError(
    `this distribution takes only positive values, but mean is ${moments.mean}; give the mean of the variable itself`,
  );
}

export function boundsOf({ lower, upper }: Parameters): [number, number] {
  if (lower === undefined || upper === undefined) {
    throw new ParameterError(`${lower === undefined ? 'lower' : 'upper'} is missing; give both lower and upper`);
  }
  if (!(lower < upper)) throw new ParameterError(`lower (${lower}) must be less than upper (${upper})`);
  return [lower, upper];
}
