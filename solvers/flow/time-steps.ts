// All times here are shares of the stage.
import { RunError } from '../../src/errors.js';
import type { Stage } from '../../src/model/model.js';
import { quote } from '../../src/text/wording.js';
import type { Equations } from './equations.js';
import { DOFS } from './kernel.js';

const DEFAULT_STEP = 1e-3;
/** The first automatic step where velocities drive the sheet. A load may be more than it can carry. */
const DRIVEN_STEP = 0.02;
const LONGEST_AUTOMATIC = 1 / 20;
const SHORTEST = 1e-7;
const GROWTH = 3;
const CUT = 0.4;
/** Events that are closer together than this count as one. */
const SAME_TIME = 1e-4;
/** A run is stuck after this many cuts within this span. */
const MAX_CUTS = 20;
const CUT_SPAN = 0.005;

const multiplesOf = (step: number): number[] =>
  Array.from({ length: Math.ceil(1 / step - 0.01) - 1 }, (_, k) => (k + 1) * step);

function distinct(events: number[]): number[] {
  const inside = events.filter((time) => time > SAME_TIME && time < 1 - SAME_TIME).sort((a, b) => a - b);
  return inside.filter((time, k) => k === 0 || time > inside[k - 1] + SAME_TIME);
}

/** Chooses where each step of a stage ends. */
export class TimeSteps {
  readonly adaptive: boolean;
  /** Where the accepted steps ended. */
  readonly ends: number[] = [];
  now = 0;
  /** The longest that the next step may be. */
  private length: number;
  private readonly longest: number;
  /** The times that no step passes over, last first. */
  private readonly stops: number[];
  private recentCuts: number[] = [];

  /** Automatic steps also end at `events`. `replay` gives the ends of all steps, whatever the stage asks for. */
  constructor(
    { name, start, end, stepping, nodeForces, pressures }: Stage,
    events: number[],
    replay?: readonly number[],
  ) {
    const isDriven = stepping.adaptive && nodeForces.length + pressures.length === 0;
    const first = stepping.step === undefined ? (isDriven ? DRIVEN_STEP : DEFAULT_STEP) : stepping.step / (end - start);
    this.adaptive = stepping.adaptive && !replay;
    if (!stepping.adaptive && first < SHORTEST) {
      throw new RunError(
        `DTIME ${stepping.step} would cut stage ${quote(name)} into over ten million steps, and Flow needs a few dozen. Raise it, or write TYPE="auto".`,
      );
    }
    const stops = replay?.filter((time) => time < 1) ?? (this.adaptive ? distinct(events) : multiplesOf(first));
    this.stops = [...stops, 1].reverse();
    this.length = this.adaptive ? first : 1;
    this.longest = Math.max(LONGEST_AUTOMATIC, this.length);
  }

  /** How often the present step has been cut. */
  get retries(): number {
    return this.recentCuts.filter((time) => time === this.now).length;
  }

  /** The way to the next stop is split evenly, so that no sliver of a step is left. */
  get next(): number {
    const stop = this.stops[this.stops.length - 1];
    const count = Math.ceil((stop - this.now) / this.length - 0.01);
    return count <= 1 ? stop : this.now + (stop - this.now) / count;
  }

  /** `growth` is how many times longer the step could have been. Returns whether it ended at a stop. */
  accept(growth: number): boolean {
    const { now, next, length } = this;
    const wanted = this.adaptive ? Math.min((next - now) * Math.max(growth, 0.5), length * GROWTH) : 2 * length;
    this.length = Math.max(Math.min(wanted, this.longest), SHORTEST);
    this.ends.push((this.now = next));
    const stopped = next === this.stops[this.stops.length - 1];
    if (stopped) this.stops.pop();
    return stopped;
  }

  /** Returns false when cutting has stopped helping. */
  cut(): boolean {
    this.length = CUT * (this.next - this.now);
    this.recentCuts = [...this.recentCuts.filter((time) => time > this.now - CUT_SPAN), this.now];
    return this.length >= SHORTEST && this.recentCuts.length < MAX_CUTS;
  }
}

/** The most that a step should add to an element's plastic strain, or to each unit of it past the first. */
const STRAIN_STEP = 0.1;
/** The furthest that a step should move a node, in elements. */
const TRAVEL_STEP = 1;
/** Neither travel nor slow iteration shortens a step below this share of the stage. */
const SHORT_STEP = 2e-3;

/** How many times longer an automatic step could have been: for its strain, and then for every reason. */
export const growthForStrain = (equations: Equations): number => STRAIN_STEP / equations.strainGrowth();

export function growthOfStep(equations: Equations, iterations: number): number {
  const { velocities, nodeCount, duration, scales, stage } = equations;
  let fastest = 0;
  for (let k = 0; k < DOFS * nodeCount; k += DOFS) {
    fastest = Math.max(fastest, velocities[k] ** 2 + velocities[k + 1] ** 2 + velocities[k + 2] ** 2);
  }
  const forTravel = (TRAVEL_STEP * scales.elementSize) / (Math.sqrt(fastest) * duration);
  const forIteration = iterations > 0.75 * stage.stepping.maxIterations ? 0.8 : Infinity;
  const least = (SHORT_STEP * (stage.end - stage.start)) / duration;
  return Math.min(growthForStrain(equations), Math.max(Math.min(forTravel, forIteration), least));
}
