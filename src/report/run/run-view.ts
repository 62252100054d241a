import type { Model } from '../../model/model.js';
import { blankShape, type SheetShape } from '../../model/sheet-state.js';
import type { ZoneThresholds } from '../../results/formability.js';
import type { FormingLimit } from '../../results/forming-limit.js';
import type { Frame, SolveResult } from '../../results/result.js';
import type { Step } from '../../results/step.js';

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

const MOST_FRAMES = 20;
/** In all the frames of a report together. Each element takes about 25 bytes of it. */
const MOST_ELEMENTS = 600_000;

export type Snapshot = SheetShape & Pick<Frame, 'stage' | 'step' | 'time' | 'plasticStrain' | 'tools'>;

function startOf(model: Model): Snapshot {
  const { sheet, tools, stages } = model;
  return {
    ...blankShape(model),
    stage: 0,
    step: 0,
    time: stages[0].start,
    plasticStrain: new Float64Array(sheet.elementIds.length),
    tools: tools.map(() => ({ displacement: [0, 0, 0], velocity: [0, 0, 0], force: [0, 0, 0] })),
  };
}

/** The frames of the report's time slider: the start, and equal shares of each stage, whatever FREQ says. */
export class Snapshots {
  readonly frames: Snapshot[];
  private readonly perStage: number;
  private lastMark = 0;

  constructor(private readonly model: Model) {
    this.frames = [startOf(model)];
    const affordable = Math.min(MOST_FRAMES, (MOST_ELEMENTS / model.sheet.elementIds.length - 1) / model.stages.length);
    this.perStage = Math.max(1, Math.floor(affordable));
  }

  addStep({ stage, time, frame }: Step): void {
    const { start, end } = this.model.stages[stage];
    const mark = this.perStage * stage + Math.floor((this.perStage * (time - start)) / (end - start) + 1e-9);
    if (mark > this.lastMark) this.frames.push(frame());
    this.lastMark = mark;
  }
}
