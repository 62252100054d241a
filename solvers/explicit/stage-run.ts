import { RunError } from '../../src/errors.js';
import type { Stage } from '../../src/model/model.js';
import type { Frame, HistoryPoint } from '../../src/results/result.js';
import type { SolveOptions } from '../common/solver.js';
import { ContactPairs } from './contact-pairs.js';
import { BATCH_STEPS } from './explicit-kernel.js';
import type { FrameReader } from './frames.js';
import { MassScaling } from './mass-scaling.js';
import { Pinches } from './pinches.js';
import { Settling } from './settling.js';
import { SheetLoads } from './sheet-loads.js';
import { LoadTable } from './load-table.js';
import type { Simulation } from './simulation.js';
import { StageRecorder } from './stage-recorder.js';
import { Stepper } from './stepper.js';

export type Ending = 'in motion' | 'at rest' | 'restless' | 'unsupported';

/** Between two estimates, the step is cut at once if it comes this close to the bound. */
const NEAR_BOUND = 0.96;
/** No run of this many steps ends in a working day. */
const MAX_STEPS = 2e9;

/** One stage, from its conditions to its last frame. */
export class StageRun {
  readonly stage: Stage;
  readonly contact: ContactPairs;
  readonly pinches: Pinches;
  readonly stepper: Stepper;
  ending: Ending = 'in motion';
  private readonly massScaling: MassScaling;
  private readonly loads: SheetLoads;
  private readonly recorder: StageRecorder;
  private steps = 0;

  constructor(
    private readonly simulation: Simulation,
    index: number,
    options: SolveOptions,
    frames: FrameReader,
    previous?: StageRun,
  ) {
    this.stage = simulation.model.stages[index];
    this.massScaling = previous?.massScaling ?? new MassScaling(simulation.sheet, options);
    const loadTable = new LoadTable(simulation.kernel, this.stage);
    this.loads = new SheetLoads(simulation, this.stage, loadTable);
    this.stepper = new Stepper(simulation, this.stage, loadTable);
    this.stepper.refresh(this.stage.stepping.stepScale);
    this.addMassWhereNeeded();
    simulation.tools.drive(this.stage, loadTable);
    this.contact = new ContactPairs(simulation, this.stage, previous?.contact);
    this.pinches = new Pinches(simulation, this.stage, this.contact);
    this.recorder = new StageRecorder(simulation, index, options, frames, this.contact);
  }

  run(): { frame: Frame; history: HistoryPoint[] } {
    const { stage, recorder } = this;
    const restTime = stage.contact.pairs.length === 0 ? this.loads.restTime() : undefined;
    this.advanceTo(restTime ?? stage.end);
    if (restTime !== undefined) this.settle(restTime);
    this.stepper.checkEnergy(recorder.recordPoint(stage.end));
    recorder.emitStep(stage.end, this.stepper.step);
    return { frame: recorder.finish(), history: recorder.history() };
  }

  private settle(restTime: number): void {
    const settling = new Settling(this.simulation, this.stepper, this.loads);
    if (settling.hasEquilibrium()) {
      this.endPlasticityBy(restTime);
      this.ending = this.simulation.tools.coastThrough(restTime, () => settling.run()) ? 'at rest' : 'restless';
    } else {
      this.ending = 'unsupported';
      this.advanceTo(this.stage.end);
    }
  }

  private advanceTo(end: number): void {
    const { stepper, recorder } = this;
    const { stepsBetweenEstimates } = this.stage.stepping;
    const watchedSteps = recorder.wantsEveryStep ? 1 : BATCH_STEPS;
    const stepsToMultipleOf = (period: number): number => period - (this.steps % period);
    for (let isFirst = true; end - stepper.time > 1e-6 * stepper.step; isFirst = false) {
      const lastStep = stepper.step;
      if (isFirst || this.steps % stepsBetweenEstimates === 0) this.chooseStep();
      if (isFirst || this.steps % BATCH_STEPS === 0) this.supervise();
      if (!isFirst && this.steps % watchedSteps === 0) recorder.emitStep(stepper.time, lastStep);
      if (!isFirst && stepper.time >= recorder.frameTime) recorder.emitFrame(stepper.time);
      if (end - stepper.time < stepper.step) stepper.setStep(end - stepper.time);
      const count = Math.min(
        stepsToMultipleOf(watchedSteps),
        stepsToMultipleOf(stepsBetweenEstimates),
        Math.floor((end - stepper.time) / stepper.step + 1e-6),
        Math.max(1, Math.ceil((recorder.frameTime - stepper.time) / stepper.step)),
      );
      stepper.run(count);
      this.steps += count;
    }
  }

  /** Everything here happens at fixed step counts, so that asking for frames does not change the result. */
  private supervise(): void {
    const { stepper, contact, recorder } = this;
    if (stepper.step > NEAR_BOUND * stepper.bound) this.chooseStep();
    this.endPlasticityBy(stepper.time);
    contact.survey();
    this.simulation.tools.guide((tool) => contact.contactOf(tool));
    if (!recorder.isPointDue(stepper.time)) return;
    this.pinches.survey();
    stepper.checkEnergy(recorder.recordPoint(stepper.time));
  }

  private chooseStep(): void {
    const { stepper, stage } = this;
    this.addMassWhereNeeded();
    const step = stage.stepping.step ?? stepper.estimate;
    if ((stage.end - stepper.time) / step > MAX_STEPS) {
      throw new RunError(
        `Stage "${stage.name}" would need over ${MAX_STEPS} steps of ${step.toPrecision(3)}. ` +
          'Explicit runs a stroke in milliseconds: speed the tools up, and check the units of time and density.',
      );
    }
    stepper.setStep(step);
    this.contact.fitToStep(step, stepper.bound);
  }

  private addMassWhereNeeded(): void {
    if (!this.massScaling.isNeeded(this.stage, this.stepper.estimate)) return;
    this.simulation.energies.countAs('loadWork', () => this.massScaling.apply(this.stage));
    this.stepper.refresh(this.stage.stepping.stepScale);
  }

  private endPlasticityBy(time: number): void {
    const { sheet } = this.simulation;
    sheet.mesh.parts.forEach(({ material: { deathTime = Infinity } }, part) => {
      if (time >= deathTime) sheet.endYielding(part);
    });
  }
}
