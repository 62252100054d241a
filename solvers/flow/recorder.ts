import type { Frame, HistoryPoint, SolveResult } from '../../src/results/result.js';
import type { Equations } from './equations.js';
import { readFrame, readTools } from './frames.js';

const HISTORY_POINTS = 300;

/** Counts the times from the stage's start to `share` of it that lie a whole number of `1 / count` apart. */
export const marksUpTo = (share: number, count: number): number => Math.floor((share + 1e-4 / count) * count);

/** Gathers one model's result. */
export class Recorder {
  private readonly history: HistoryPoint[];
  private readonly stageEnds: Frame[] = [];
  private lastShare = 0;

  constructor(private readonly equations: Equations) {
    this.history = [{ stage: 0, time: equations.model.stages[0].start, tools: readTools(equations) }];
  }

  /** After a step that ended at this share of the stage. */
  record(share: number, step: number): void {
    const { equations, stageEnds } = this;
    const stage = stageEnds.length;
    if (share === 1 || marksUpTo(share, HISTORY_POINTS) > marksUpTo(this.lastShare, HISTORY_POINTS)) {
      this.history.push({ stage, time: equations.time, tools: readTools(equations) });
    }
    if (share === 1) stageEnds.push(readFrame(equations, stage, step));
    this.lastShare = share % 1;
  }

  result(): SolveResult {
    const { equations, stageEnds, history } = this;
    const steps = stageEnds[stageEnds.length - 1].step;
    return { solver: 'flow', model: equations.model, steps, stageEnds, history, warnings: [] };
  }
}
