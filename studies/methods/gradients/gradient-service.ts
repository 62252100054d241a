// Gradients in two stages. A model's outputs are differenced by further runs (`fdm`), or from the values at nearby
// points that one run gives by its own sensitivities (`semi`). The chain rule then takes them through the plan's
// formulas.
import type { Evaluator } from '../../plan/evaluator.js';
import { DOUBT_KEY, outputKey, smoothKey, type Job, type Outputs } from '../../plan/job.js';
import type { Quantities } from '../../plan/quantities.js';
import {
  distancesToBounds,
  movedAlong,
  pointsAt,
  probesOf,
  type Coordinates,
  type Gradients,
  type Probe,
  type Space,
} from '../space.js';
import { Differences, offsetsFor, slopesOf } from './differences.js';
import type { GradientSetup } from './settings.js';
import { Steps, TINY_STEP } from './steps.js';

/** A model's outputs along one axis through a point, in the order of the plan's calls. */
interface Tangent {
  at: Coordinates;
  axis: number;
  /** A tiny one that fits the bounds. */
  step: number;
  outputs: readonly number[];
  slopes: readonly number[];
}

/**
 * The slopes of the plan's formulas. They are differenced with a tiny step on the outputs' tangent, which costs no run,
 * so that the long step of a noisy model does not blur them too.
 */
function formulaSlopes(quantities: Quantities, space: Space, tangent: Tangent): number[] {
  const { at, axis, step, outputs, slopes } = tangent;
  const offsets = Float64Array.from(offsetsFor(step, distancesToBounds(space, at, axis), true));
  const moved = Array.from(offsets, (offset) => movedAlong(at, axis, offset));
  const tangents = outputs.map((output, k) => offsets.map((offset) => output + offset * slopes[k]));
  const { values } = quantities.evaluate(pointsAt(space, moved), tangents);
  const columns = [...quantities.formulas.keys()].map((name) => values.get(name)!);
  return slopesOf(Array.from(offsets, (offset, row) => ({ offset, readings: columns.map((column) => column[row]) })));
}

export function readOutputs(job: Job, outputs: Outputs, smooth: boolean): number[] {
  return job.outputs.map((request) => {
    const value = (smooth ? outputs[smoothKey(request)] : undefined) ?? outputs[outputKey(request)];
    return typeof value === 'number' ? value : NaN;
  });
}

/** The axes whose semi-analytic derivatives did not converge. They may be wrong by orders of magnitude. */
export const doubtedAxes = ({ run }: Probe): number[] =>
  (run?.output.nearby_outputs ?? []).flatMap((outputs, axis) => (outputs[DOUBT_KEY] ? axis : []));

/**
 * Values and gradients in a method's own space. Every run goes through the evaluator, so it is journalled and counted.
 * Ask for values first, and for gradients only at the points that turn out to need them.
 */
export class GradientService {
  private readonly steps: Steps;
  private readonly differences: Differences;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly setup: GradientSetup,
    private readonly space: Space,
  ) {
    this.steps = new Steps(setup.context.variables, space);
    this.differences = new Differences(evaluator, setup, this.steps, (probe) => this.read(probe));
  }

  /** One evaluation for each point. With semi, its run carries the derivatives too. */
  async probe(points: readonly Coordinates[]): Promise<Probe[]> {
    if (points.length === 0) return [];
    const along = (axis: number): Coordinates[] => points.map((at) => movedAlong(at, axis, this.tinyStep(at, axis)));
    const nearby =
      this.setup.method === 'semi' ? points[0].map((_, axis) => pointsAt(this.space, along(axis))) : undefined;
    return probesOf(await this.evaluator.evaluate(pointsAt(this.space, points), { nearby }), points);
  }

  /** Takes what `probe` gave. Gives nothing for a point that failed, whose neighbours failed, or that the budget leaves out. */
  async gradients(probes: readonly Probe[]): Promise<(Gradients | undefined)[]> {
    return (await this.outputSlopes(probes)).map((slopes, k) => slopes && this.gradientsOf(probes[k], slopes));
  }

  /** The first stage of `gradients`: by axis, the slopes of the model's outputs, or of the formulas if there is none. */
  async outputSlopes(probes: readonly Probe[]): Promise<(number[][] | undefined)[]> {
    const good = probes.filter(({ failure }) => failure === undefined);
    const slopes =
      this.setup.method === 'semi' ? good.map((probe) => this.semiSlopes(probe)) : await this.differences.slopes(good);
    const found = new Map(good.map((probe, k) => [probe, slopes[k]]));
    return probes.map((probe) => found.get(probe));
  }

  private tinyStep(at: Coordinates, axis: number): number {
    return this.steps.along(at, axis, TINY_STEP);
  }

  /** What is differenced: a model's outputs, or the formulas where there is no model. */
  private read({ run, values }: Probe): number[] {
    if (run) return readOutputs(run.job, run.output.outputs, this.setup.smooth);
    return [...this.setup.context.quantities.formulas.keys()].map((name) => values.get(name)!);
  }

  private semiSlopes(probe: Probe): number[][] {
    const { job, output } = probe.run!;
    const here = this.read(probe);
    return job.nearby!.map((nearby, axis) => {
      const step = this.tinyStep(probe.at, axis);
      return readOutputs(nearby, output.nearby_outputs![axis], this.setup.smooth).map(
        (value, k) => (value - here[k]) / step,
      );
    });
  }

  /** The second stage. */
  gradientsOf({ at, run }: Probe, slopesByAxis: number[][]): Gradients {
    const { quantities } = this.setup.context;
    const outputs = run && readOutputs(run.job, run.output.outputs, false);
    const byAxis = slopesByAxis.map((slopes, axis) =>
      outputs
        ? formulaSlopes(quantities, this.space, { at, axis, step: this.tinyStep(at, axis), outputs, slopes })
        : slopes,
    );
    return new Map([...quantities.formulas.keys()].map((name, k) => [name, byAxis.map((slopes) => slopes[k])]));
  }
}
