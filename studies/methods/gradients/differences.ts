// Finite differences with a step h: forward (f(h) - f(0)) / h, with an error of order h; central (f(h) - f(-h)) / 2h,
// or at a bound the parabola through 0, h and 2h, with errors of order h^2. Noise e adds an error of order e / h. All
// the runs for all the points go in one batch.
import { productOf } from '../../../src/maths/dense.js';
import type { Evaluator } from '../../plan/evaluator.js';
import { distancesToBounds, movedAlong, pointsAt, probesOf, type Probe } from '../space.js';
import type { GradientSetup } from './settings.js';
import type { Steps } from './steps.js';

/** Some quantities at an offset along one axis. */
interface Sample {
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
    const rate = others.reduce((sum, _, k) => sum + productOf(others.toSpliced(k, 1).map((offset) => -offset)), 0);
    return rate / productOf(others.map((offset) => sample.offset - offset));
  });
  return samples[0].readings.map((first, index) =>
    samples.reduce((sum, { readings }, k) => sum + weights[k] * (readings[index] - first), 0),
  );
}

/** The samples along one axis through one point. */
interface Line {
  base: Probe;
  axis: number;
  step: number;
  tried: number[];
  samples: Sample[];
}

export class Differences {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly setup: GradientSetup,
    private readonly steps: Steps,
    /** The quantities to differentiate, at a point that gave an answer. */
    private readonly read: (probe: Probe) => number[],
  ) {}

  /** For each point and axis, the slopes of the readings; nothing for a point where too many neighbours failed. */
  async slopes(bases: readonly Probe[]): Promise<(number[][] | undefined)[]> {
    const { steps, setup } = this;
    const lines = bases.map((base) =>
      base.at.map((_, axis): Line => ({
        base,
        axis,
        step: steps.along(base.at, axis, setup.step),
        tried: [],
        samples: [],
      })),
    );
    const gapsOf = ({ base, axis }: Line): [number, number] => distancesToBounds(steps.space, base.at, axis);
    await this.sample(lines.flat(), (line) => offsetsFor(line.step, gapsOf(line), setup.central));
    // Where one side failed, the other side serves.
    const lacking = lines.flat().filter(({ samples }) => samples.length < 2);
    await this.sample(lacking, (line) => (Math.min(...gapsOf(line)) >= Math.abs(line.step) ? [0, -line.step] : []));
    return lines.map((axes) =>
      axes.every(({ samples }) => samples.length >= 2) ? axes.map(({ samples }) => slopesOf(samples)) : undefined,
    );
  }

  private async sample(lines: readonly Line[], offsetsOf: (line: Line) => number[]): Promise<void> {
    const { evaluator, steps, read } = this;
    const runs: { base: Probe; at: Probe['at']; offset: number; lines: Line[] }[] = [];
    const origins = new Map<Probe, Line[]>();
    for (const line of lines) {
      const { base, axis, tried } = line;
      for (const offset of offsetsOf(line).filter((each) => !tried.includes(each))) {
        tried.push(offset);
        const at = movedAlong(base.at, axis, offset);
        if (offset !== 0) runs.push({ base, at, offset: at[axis] - base.at[axis], lines: [line] });
        else if (!base.run?.output.time_steps) line.samples.push({ offset, readings: read(base) });
        else origins.set(base, [...(origins.get(base) ?? []), line]);
      }
    }
    for (const [base, sharing] of origins) runs.push({ base, at: base.at, offset: 0, lines: sharing });
    if (runs.length === 0 || runs.length > evaluator.remaining) return;

    const points = runs.map(({ at }) => at);
    const replays = runs.map(({ base }) => base.run?.output.time_steps);
    probesOf(await evaluator.evaluate(pointsAt(steps.space, points), { replays }), points).forEach((probe, row) => {
      if (probe.failure !== undefined) return;
      for (const line of runs[row].lines) line.samples.push({ offset: runs[row].offset, readings: read(probe) });
    });
  }
}
