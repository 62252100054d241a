import { distributionAt, fixedValues, type Variables } from '../../plan/variables/variables.js';
import { distancesToBounds, movedAlong, pointsAt, type Coordinates, type Space } from '../space.js';

/** Small enough to act linearly, and large enough to stand clear of rounding. */
export const TINY_STEP = 1e-6;

/** The relative step that balances a difference's truncation error against the noise of what is differenced. */
export function stepForNoise(noise: number, central: boolean): number {
  return central ? Math.cbrt(noise) : Math.sqrt(noise);
}

/** How far each variable varies: its range, or six standard deviations. */
export function spreadsOf(variables: Variables): Map<string, number> {
  const fixed = fixedValues(variables);
  return new Map([
    ...variables.design.map(({ name, lower, upper }) => [name, upper - lower] as const),
    ...variables.random.map((variable) => [variable.name, 6 * distributionAt(variable, fixed).std] as const),
  ]);
}

/** Turns a relative step into one for each coordinate of a space. */
export class Steps {
  private readonly spreads: ReadonlyMap<string, number>;

  constructor(
    variables: Variables,
    readonly space: Space,
  ) {
    this.spreads = spreadsOf(variables);
  }

  /** The longest step that moves no variable by more than suits it. It is negative where only that fits the bounds. */
  along(at: Coordinates, axis: number, relative: number): number {
    const [below, above] = distancesToBounds(this.space, at, axis);
    const trial = TINY_STEP * (Number.isFinite(below + above) ? below + above : Math.max(1, Math.abs(at[axis])));
    const { values } = pointsAt(this.space, [at, movedAlong(at, axis, above >= trial ? trial : -trial)]);
    let step = Math.min(Math.max(below, above) / 2, this.space.longestStep ?? Infinity);
    for (const [name, spread] of this.spreads) {
      const [here, there] = values.get(name)!;
      const allowed = (variableStep(here, spread, relative) * trial) / Math.abs(there - here);
      if (allowed < step) step = allowed;
    }
    if (!Number.isFinite(step)) step = relative;
    return above >= step ? step : -step;
  }
}

/**
 * A share of the value itself. The spread stands in for a value near zero, and limits the step of one that is far from
 * zero but varies little. The noisier the model, the more the spread counts.
 */
function variableStep(value: number, spread: number, relative: number): number {
  const size = Math.max(Math.abs(value), relative ** 0.25 * spread);
  return Math.min(relative * size, Math.sqrt(relative) * spread);
}
