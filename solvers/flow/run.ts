import type { Model } from '../../src/model/model.js';
import type { Frame, SolveResult } from '../../src/results/result.js';
import { frameOfPatch, type Step } from '../../src/results/step.js';
import { StalledError, type Perturbation, type SolveOptions } from '../common/solver.js';
import type { Start } from '../common/state.js';
import { explainStall } from './diagnosis.js';
import { Equations } from './equations.js';
import { marksUpTo, readFrame, Recorder } from './frames.js';
import { createKernel, type FlowKernel } from './kernel.js';
import type { Goal } from './newton.js';
import { errorsOf } from './residual.js';
import { PerturbedRuns } from './perturbed-runs.js';
import { growthForStrain, growthOfStep, TimeSteps } from './time-steps.js';
import { StepSolver } from './step-solver.js';
import { TangentMatrix } from './tangent-matrix.js';
import { RunWarnings } from './warnings.js';

/** A derivative needs the right nodes in contact, even those that hardly press: they keep a flange from buckling. */
const USUAL: Goal = { share: 0.004, patience: 2 };
/** A replay is differenced, which magnifies its error. */
const REPLAY: Goal = { share: 2e-5, patience: 6 };
/** Automatic steps end on the frames, and on the corners of a curve, unless there are more of them than this. */
const MAX_EVENTS = 100;
/** An automatic step that strained over five times too much is taken again. */
const LEAST_GROWTH = 0.2;

/** The velocities of each step, by where it ends: the stage's index plus a share of the stage. */
export type Solutions = Map<number, Float64Array>;

type RunOptions = Pick<SolveOptions, 'threads' | 'timeSteps' | 'onFrame' | 'onStep' | 'onProgress'> & {
  /** Gets the run's own. */
  solutions?: Solutions;
  /** Those of a nearly equal model, from which the iteration starts. */
  neighbour?: Solutions;
};

class Run {
  private readonly equations: Equations;
  private readonly solver: StepSolver;
  private readonly perturbed: PerturbedRuns;
  private readonly recorder: Recorder;
  private readonly warnings: RunWarnings;
  private lastFrame: Frame;

  constructor(
    kernel: FlowKernel,
    matrix: TangentMatrix,
    private readonly model: Model,
    start: Start,
    private readonly options: RunOptions,
    perturbations: readonly Perturbation[],
  ) {
    this.equations = new Equations(kernel, matrix, model, start);
    this.perturbed = new PerturbedRuns(kernel, this.equations, perturbations);
    this.solver = new StepSolver(this.equations, this.perturbed, options.timeSteps ? REPLAY : USUAL);
    this.recorder = new Recorder(this.equations);
    this.warnings = new RunWarnings(this.equations);
    this.lastFrame = { ...readFrame(this.equations, 0, 0), time: model.stages[0].start };
  }

  solve(): SolveResult {
    const timeSteps = this.model.stages.map((_, index) => this.solveStage(index));
    const { factorizations } = this.equations.matrix;
    const warnings = [...this.warnings.list(this.lastFrame), ...this.perturbed.warnings()];
    return { ...this.recorder.result(), factorizations, timeSteps, warnings, ...this.perturbed.results() };
  }

  private solveStage(index: number): number[] {
    const { equations, solver } = this;
    equations.beginStage(index);
    this.perturbed.beginStage(index);
    const steps = new TimeSteps(equations.stage, this.events(), this.options.timeSteps?.[index]);
    while (steps.now < 1) {
      const outcome = solver.solve(
        steps.now,
        steps.next,
        steps.retries,
        this.options.neighbour?.get(index + steps.next),
      );
      const converged = 'iterations' in outcome;
      if (converged && !(steps.adaptive && growthForStrain(equations) < LEAST_GROWTH)) {
        this.accept(index, steps, outcome.iterations);
      } else if ('tool' in outcome || !steps.cut()) {
        throw new StalledError(explainStall(equations, outcome, this.lastFrame), this.lastFrame);
      }
    }
    return steps.ends;
  }

  private events(): number[] {
    const { start, end, output } = this.equations.stage;
    const frames = output.frequency > 0 && output.frequency <= MAX_EVENTS ? output.frequency : 0;
    const corners = this.equations.loads.corners(MAX_EVENTS).map((time) => (time - start) / (end - start));
    return [...Array.from({ length: frames }, (_, k) => k / frames), ...corners];
  }

  private lastStep(): Step {
    const { equations, lastFrame } = this;
    return {
      stage: lastFrame.stage,
      step: lastFrame.step,
      time: lastFrame.time,
      duration: equations.duration,
      contacts: () => equations.pairs.map((pair) => pair.count()),
      frame: (patch) => (patch ? frameOfPatch(lastFrame, patch) : lastFrame),
    };
  }

  private accept(index: number, steps: TimeSteps, iterations: number): void {
    const { equations, options, model } = this;
    const { now, next } = steps;
    const step = this.lastFrame.step + 1;
    const convergence = { iterations, residual: errorsOf(equations).force, cuts: steps.retries };
    const stopped = steps.accept(growthOfStep(equations, iterations));
    this.solver.commit();
    options.solutions?.set(index + next, equations.velocities.slice());
    // The history of a replay has the same points as the original's, even if a step had to be cut.
    if (stopped || !options.timeSteps)
      for (const recorder of [this.recorder, this.perturbed]) recorder.record(next, step);
    this.lastFrame = readFrame(equations, index, step);
    this.warnings.observe(this.lastFrame);
    options.onStep?.({ ...this.lastStep(), convergence });
    const { frequency } = equations.stage.output;
    if (frequency < 0 || marksUpTo(next, frequency) > marksUpTo(now, frequency)) options.onFrame?.(this.lastFrame);
    options.onProgress?.((index + next) / model.stages.length);
  }
}

/** One run of the model. It follows the perturbations, which must be small enough to act linearly. */
export async function runFlow(
  model: Model,
  start: Start,
  options: RunOptions,
  perturbations: readonly Perturbation[] = [],
): Promise<SolveResult> {
  const kernel = createKernel();
  let matrix: TangentMatrix | undefined;
  try {
    matrix = new TangentMatrix(kernel, model, options.threads);
    await matrix.team.start();
    return new Run(kernel, matrix, model, start, options, perturbations).solve();
  } finally {
    await matrix?.team.workers.stop();
    kernel.release();
  }
}
