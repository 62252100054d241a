import { RunError } from '../../src/errors.js';
import type { Stage } from '../../src/model/model.js';
import type { EnergyBalance } from '../../src/results/result.js';
import type { ElementPlace } from './kernel-sheet.js';
import type { LoadTable } from './load-table.js';
import type { Simulation } from './simulation.js';

/** As shares of the speed of sound: a change of speed in one step, and a speed whose last digit counts as zero. */
const RUNAWAY_KICK = 0.1;
const NEGLIGIBLE_SPEED = 1e-11;
/**
 * A run that has made this share of its own energy is unstable, though plastic flow may keep its speeds low.
 * In a stable one, the fastest mode alone can seem to have made 0.85.
 */
const RUNAWAY_IMBALANCE = 0.9;
/** Work and energy are half a step apart, which only shows at the very start. */
const STEPS_BEFORE_BALANCE = 40;
/** An element that cuts the stable step to this share of what it was has collapsed. */
const COLLAPSED_STEP = 0.01;

function strainInLastStep({ owner: { blocks, hinges }, lane }: ElementPlace): number {
  const strains = (['strainXX', 'strainYY', 'strainXY'] as const).map((field) => blocks.getLane(lane, field));
  const slopes = (['slope0', 'slope1', 'slope2'] as const).map((field) => hinges.getLane(lane, field));
  return Math.hypot(...strains) + Math.hypot(...slopes) * Math.sqrt(blocks.getLane(lane, 'perDoubleArea'));
}

/** Runs batches of steps in one stage, and stops a run that blows up. */
export class Stepper {
  step = 0;
  /** The least bound so far, up to the first one that the step exceeded. */
  stableSoFar = Infinity;
  private stepStart: number;
  private stepsTaken = 0;
  private frozen = false;
  private startingBound = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly stage: Stage,
    private readonly loadTable: LoadTable,
  ) {
    this.stepStart = stage.start;
  }

  /** Counted in whole steps, so that it does not depend on how they fall into batches. */
  get time(): number {
    return this.timeAfter(0);
  }

  /** The step that the elements ask for. */
  get estimate(): number {
    return this.simulation.threads.surveyed('step');
  }

  /** Any step under this is stable. */
  get bound(): number {
    return this.simulation.threads.surveyed('bound');
  }

  /** Brings the elements' forces, `estimate` and `bound` up to date without taking a step. */
  refresh(stepScale: number): void {
    this.simulation.table.set(0, { stepScale });
    this.loadTable.tabulate(0, () => this.time);
    this.simulation.threads.runBatch(0);
    this.startingBound ||= this.bound;
  }

  /** From now on the loads stay as they are at the stage's end. */
  freeze(): void {
    this.frozen = true;
    this.startingBound = 0;
  }

  setStep(step: number): void {
    const { table, motion, sheet } = this.simulation;
    this.stepStart = this.time;
    this.stepsTaken = 0;
    this.step = step;
    table.set(0, { step });
    const soundSpeed = Math.sqrt(Math.max(...sheet.parts.map((_, part) => sheet.partTable.get(part, 'soundSpeed2'))));
    const unitSpeed = soundSpeed * Math.min(1, this.bound / step);
    motion.set(0, {
      runaway2: (RUNAWAY_KICK * unitSpeed) ** 2,
      negligibleSpeed: NEGLIGIBLE_SPEED * unitSpeed,
    });
  }

  run(count: number): void {
    const { table, threads, sheet } = this.simulation;
    if (this.step <= this.stableSoFar) this.stableSoFar = Math.min(this.stableSoFar, this.bound);
    this.loadTable.tabulate(count, (step) => this.timeAfter(step));
    threads.runBatch(count);
    const runawayStep = table.get(0, 'runawayStep');
    this.stepsTaken += runawayStep || count;
    this.simulation.steps += runawayStep || count;
    if (runawayStep) this.blowUp();
    if (!(this.bound > COLLAPSED_STEP * this.startingBound)) {
      const element = sheet.worstElement((place) => -sheet.stepOf(place) * Math.sqrt(sheet.massFactorOf(place)));
      throw this.failure(
        element,
        'collapsed',
        'The sheet tears or folds there. Check the loads and the tool gaps, or refine the mesh.',
      );
    }
  }

  checkEnergy({ imbalance }: EnergyBalance): void {
    if (this.simulation.steps >= STEPS_BEFORE_BALANCE && !(imbalance < RUNAWAY_IMBALANCE)) this.blowUp();
  }

  private blowUp(): never {
    const advice =
      this.step === this.stage.stepping.step && this.step > this.stableSoFar
        ? `The time step ${this.step.toPrecision(3)} is over the stable one, about ${this.stableSoFar.toPrecision(3)}. Leave out DTIME, or lower it.`
        : 'The sheet may have torn or burst there. Check the size of the loads and speeds, and their units.';
    throw this.failure(this.simulation.sheet.worstElement(strainInLastStep), 'blew up', advice);
  }

  private failure(element: number, what: string, advice: string): RunError {
    const id = this.simulation.model.sheet.elementIds[element];
    const when = `time ${Number(this.time.toPrecision(6))} of stage "${this.stage.name}"`;
    return new RunError(`The run ${what} in element ${id} at ${when}, after ${this.simulation.steps} steps. ${advice}`);
  }

  private timeAfter(steps: number): number {
    return this.frozen ? this.stage.end : this.stepStart + (this.stepsTaken + steps) * this.step;
  }
}
