import type { Model } from '../../src/model/model.js';
import type { SheetState } from '../../src/model/sheet-state.js';
import type { SolveResult } from '../../src/results/result.js';
import type { SolveOptions } from '../common/solver.js';
import { createKernel } from './explicit-kernel.js';
import { FrameReader } from './frames.js';
import { Simulation } from './simulation.js';
import { StageRun } from './stage-run.js';
import { warningsOf } from './warnings.js';

function runStages(simulation: Simulation, options: SolveOptions): SolveResult {
  const { model, sheet, ledger } = simulation;
  const result: SolveResult = { solver: 'explicit', model, steps: 0, stageEnds: [], history: [], warnings: [] };
  const frames = new FrameReader(simulation);
  const runs: StageRun[] = [];
  for (const index of model.stages.keys()) {
    runs.push(new StageRun(simulation, index, options, frames, runs.at(-1)));
    const { frame, history } = runs[index].run();
    result.stageEnds.push(frame);
    result.history.push(...history);
  }
  Object.assign(result, {
    steps: simulation.steps,
    energy: ledger.balance(),
    addedMass: sheet.mass / sheet.trueMass - 1,
  });
  return { ...result, warnings: warningsOf(result, runs, simulation.tools, options.addedMass !== undefined) };
}

export async function solveExplicit(model: Model, start: SheetState, options: SolveOptions): Promise<SolveResult> {
  const kernel = createKernel(options.precision ?? 'single');
  let simulation: Simulation | undefined;
  try {
    simulation = new Simulation(kernel, model, start, options.threads ?? 1);
    await simulation.threads.start();
    return runStages(simulation, options);
  } finally {
    await simulation?.threads.stop();
    kernel.release();
  }
}
