import type { Model } from '../../src/model/model.js';
import { finalFrame, type SolveResult } from '../../src/results/result.js';
import type { SolveOptions } from '../solver.js';
import { createKernel } from './explicit-kernel.js';
import { FrameReader } from './frames.js';
import { Simulation } from './simulation.js';
import { StageRun } from './stage-run.js';
import { finalWarnings, stageWarnings } from './warnings.js';

function runStages(simulation: Simulation, options: SolveOptions): SolveResult {
  const { model, sheet, ledger } = simulation;
  const result: SolveResult = { solver: 'explicit', model, steps: 0, stageEnds: [], history: [], warnings: [] };
  const frames = new FrameReader(simulation);
  let run: StageRun | undefined;
  for (const index of model.stages.keys()) {
    run = new StageRun(simulation, index, options, frames, run);
    const { frame, history } = run.run();
    result.stageEnds.push(frame);
    result.history.push(...history);
    result.warnings.push(...stageWarnings(simulation, run, history));
  }
  const energy = ledger.balance();
  const addedMass = sheet.mass / sheet.trueMass - 1;
  result.warnings.push(...finalWarnings(model, finalFrame(result), energy, addedMass));
  return { ...result, steps: simulation.steps, energy, addedMass };
}

export async function solveExplicit(model: Model, options: SolveOptions): Promise<SolveResult> {
  const kernel = createKernel(options.precision ?? 'single');
  let simulation: Simulation | undefined;
  try {
    simulation = new Simulation(kernel, model, options.threads ?? 1);
    await simulation.threads.start();
    return runStages(simulation, options);
  } finally {
    await simulation?.threads.stop();
    kernel.release();
  }
}
