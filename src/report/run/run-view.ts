import type { ZoneThresholds } from '../../results/formability.js';
import type { FormingLimit } from '../../results/forming-limit.js';
import type { SolveResult } from '../../results/result.js';
import type { Snapshot } from './snapshots.js';

/** What the report of a run is drawn from, whether or not the run finished. */
export interface RunView {
  result: Pick<SolveResult, 'model' | 'solver' | 'history'> & Partial<SolveResult>;
  /** From the start to the last state that was reached. */
  frames: Snapshot[];
  /** The deck's name. */
  file: string;
  formingLimit?: FormingLimit;
  thresholds: ZoneThresholds;
}

export const lastFrame = ({ frames }: RunView): Snapshot => frames[frames.length - 1];
