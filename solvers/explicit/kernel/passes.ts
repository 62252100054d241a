// One thread's work on the elements in one step, in the order of ../schedule.ts.
import { at } from '../../backend/kernel/structs';
import { updateForces, updateForcesUnderPressure } from './forces';
import { updateGeometry } from './geometry';
import { gatherMoments, shareFolds } from './hinges';
import { Simulation, Thread } from './simulation';
import { surveySteps } from './step-limit';
import { updateStress } from './stress';
import { signalAt } from './tool';

const enum Pass {
  Geometry,
  Folds,
  Stress,
  Moments,
  Forces,
  Meet,
}

/** The elements take a step of the given length, which ends at entry `k` of the load table. */
export function advanceElements(simulation: Simulation, thread: Thread, step: f64, k: i32): void {
  for (let index = 0; index < thread.taskCount; index++) {
    const task = at(thread.tasks, index);
    const part = at(simulation.parts, task.part);
    const pass = task.pass,
      from = task.from,
      to = task.to;
    if (pass === Pass.Geometry) updateGeometry(part, from, to, step, thread.edgeRates);
    else if (pass === Pass.Folds) shareFolds(at(part.hinges, from), to - from);
    else if (pass === Pass.Stress) updateStress(part, from, to, thread.tile);
    else if (pass === Pass.Moments) gatherMoments(at(part.hinges, from), to - from);
    else if (pass === Pass.Meet) simulation.barrier.meet();
    else if (!part.pressure) updateForces(part, from, to);
    else {
      const pressure = signalAt(part.pressure, k);
      const impulse = (step * (pressure + signalAt(part.pressure, max(k - 1, 0)))) / 2;
      updateForcesUnderPressure(part, from, to, pressure, impulse);
    }
  }
}

export function surveyElements(simulation: Simulation, thread: Thread): void {
  thread.survey.step = thread.survey.bound = Infinity;
  for (let index = 0; index < thread.taskCount; index++) {
    const task = at(thread.tasks, index);
    if (task.pass !== Pass.Geometry) continue;
    surveySteps(at(simulation.parts, task.part), task.from, task.to, simulation.stepScale, thread.survey);
  }
}
