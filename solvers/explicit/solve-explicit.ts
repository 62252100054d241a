import type { Model } from '../../src/model/model.js';
import type { SolveResult } from '../../src/results/result.js';
import type { SolveOptions } from '../common/solver.js';
import { stateOf, type Start } from '../common/state.js';
import { createKernel } from './explicit-kernel.js';
import { FrameReader } from './frames.js';
import { Simulation } from './simulation.js';
import { StageRun } from './stage-run.js';
import { warningsOf } from './warnings.js';

function runStages(simulation: Simulation, options: SolveOptions): SolveResult {
  const { model, sheet, energies, tools } = simulation;
  const frames = new FrameReader(simulation);
  const runs: StageRun[] = [];
  const ends = model.stages.map((_, index) => {
    runs.push(new StageRun(simulation, index, options, frames, runs.at(-1)));
    return runs[index].run();
  });
  const layers = sheet.parts.map((part) => part.readLayers());
  const result: SolveResult = {
    solver: 'explicit',
    model,
    steps: simulation.steps,
    stageEnds: ends.map(({ frame }) => frame),
    state: stateOf(ends.at(-1)!.frame, layers, tools.stops.all),
    history: ends.flatMap(({ history }) => history),
    warnings: [],
    energy: energies.balance(),
    addedMass: sheet.mass / sheet.trueMass - 1,
  };
  return { ...result, warnings: warningsOf(result, runs, tools, options.addedMass !== undefined) };
}

export async function solveExplicit(model: Model, start: Start, options: SolveOptions): Promise<SolveResult> {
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
