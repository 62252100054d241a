import type { Evaluator } from '../../plan/evaluator.js';
import { probesOf, type Probe } from './probe.js';
import type { GradientSetup } from './settings.js';
import { movedAlong, pointsAt, roomAt, type Space } from './space.js';
import { offsetsFor, slopesOf, type Sample } from './stencil.js';
import type { Steps } from './steps.js';

export interface DifferenceParts {
  evaluator: Evaluator;
  setup: GradientSetup;
  space: Space;
  steps: Steps;
  /** The quantities to differentiate, at a point that gave an answer. */
  read(probe: Probe): number[];
}

/** The samples along one axis through one point. */
interface Line {
  base: Probe;
  axis: number;
  step: number;
  tried: number[];
  samples: Sample[];
}

/** Finite differences. All the runs for all the points go in one batch. */
export class Differences {
  constructor(private readonly parts: DifferenceParts) {}

  /** For each point and axis, the slopes of the readings; nothing for a point where too many neighbours failed. */
  async slopes(bases: readonly Probe[]): Promise<(number[][] | undefined)[]> {
    const { space, steps, setup } = this.parts;
    const lines = bases.map((base) =>
      base.at.map((_, axis): Line => ({
        base,
        axis,
        step: steps.along(base.at, axis, setup.step),
        tried: [],
        samples: [],
      })),
    );
    const roomOf = ({ base, axis }: Line): [number, number] => roomAt(space, base.at, axis);
    await this.sample(lines.flat(), (line) => offsetsFor(line.step, roomOf(line), setup.central));
    // Where one side failed, the other side serves.
    const lacking = lines.flat().filter(({ samples }) => samples.length < 2);
    await this.sample(lacking, (line) => (Math.min(...roomOf(line)) >= Math.abs(line.step) ? [0, -line.step] : []));
    return lines.map((axes) =>
      axes.every(({ samples }) => samples.length >= 2) ? axes.map(({ samples }) => slopesOf(samples)) : undefined,
    );
  }

  private async sample(lines: readonly Line[], offsetsOf: (line: Line) => number[]): Promise<void> {
    const { evaluator, space, read } = this.parts;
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
    probesOf(await evaluator.evaluate(pointsAt(space, points), { replays }), points).forEach((probe, row) => {
      if (probe.failure !== undefined) return;
      for (const line of runs[row].lines) line.samples.push({ offset: runs[row].offset, readings: read(probe) });
    });
  }
}
