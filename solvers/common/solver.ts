import type { Model, SolverName } from '../../src/model/model.js';
import type { Frame, SolveResult } from '../../src/results/result.js';
import type { Step } from '../../src/results/step.js';
import { RunError } from '../../src/errors.js';
import type { SheetState } from '../../src/model/sheet-state.js';
import type { Start } from './state.js';

/** A design parameter: the model as it is once the parameter has grown by `step`. Only real numbers may differ. */
export interface Perturbation {
  name: string;
  model: Model;
  step: number;
}

export interface SolveOptions {
  /** Defaults to the deck's PTYPE, and then to Explicit. */
  solver?: SolverName;
  /** The sheet starts in this state, and not as a blank. With its `press`, the run goes on from that time. */
  from?: SheetState;
  /** The run ends at this time, if its stages last longer. */
  until?: number;
  /** Threads that share one run. The result is the same for any count. */
  threads?: number;
  /** Of Explicit's kernels. Defaults to single. */
  precision?: 'single' | 'double';
  /** Explicit adds mass to the elements that would need a shorter time step than this. */
  minTimeStep?: number;
  /** In its place: Explicit chooses that step so as to add this fraction to the sheet's mass, and does not warn of it. */
  addedMass?: number;
  /** Flow gives the result's derivatives by these. A step may have any size: only its direction and rate count. */
  perturbations?: readonly Perturbation[];
  /** `semi`, the default, follows each perturbation within the one run. `fdm` makes two more runs for each. */
  sensitivityMethod?: 'semi' | 'fdm';
  /** The `timeSteps` of another Flow result. The run takes these steps, and iterates far enough to be differenced. */
  timeSteps?: readonly (readonly number[])[];
  /** Gets the frames that the deck's OUTPUT blocks ask for, as the run goes. */
  onFrame?: (frame: Frame) => void;
  /** Gets each step of Flow. Of Explicit it gets every twentieth and each stage's last, or all in a stage with TRACK. */
  onStep?: (step: Step) => void;
  /** Gets the share of the run that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Throws a `RunError` when the run cannot finish. */
export type Solver = (model: Model, start: Start, options: SolveOptions) => Promise<SolveResult>;

/** A run that found no equilibrium beyond some time. The message says where and why. */
export class StalledError extends RunError {
  override readonly name = 'StalledError';

  /** `lastFrame` is the last state that was in equilibrium. */
  constructor(
    message: string,
    readonly lastFrame: Frame,
  ) {
    super(message);
  }
}
