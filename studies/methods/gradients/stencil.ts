/** Some quantities at an offset along one axis. */
export interface Sample {
  offset: number;
  readings: readonly number[];
}

/** Where to sample for a derivative. `step` fits the bounds, twice over if its opposite does not. */
export function offsetsFor(step: number, [below, above]: readonly [number, number], central: boolean): number[] {
  if (!central) return [0, step];
  return Math.min(below, above) >= Math.abs(step) ? [-step, step] : [0, step, 2 * step];
}

/** The derivatives at offset 0 of the polynomials through two samples or more. */
export function slopesOf(samples: readonly Sample[]): number[] {
  const weights = samples.map((sample) => {
    const others = samples.filter((other) => other !== sample).map(({ offset }) => offset);
    const product = (factors: number[]): number => factors.reduce((a, b) => a * b, 1);
    const rate = others.reduce((sum, _, k) => sum + product(others.toSpliced(k, 1).map((offset) => -offset)), 0);
    return rate / product(others.map((offset) => sample.offset - offset));
  });
  return samples[0].readings.map((first, index) =>
    samples.reduce((sum, { readings }, k) => sum + weights[k] * (readings[index] - first), 0),
  );
}
