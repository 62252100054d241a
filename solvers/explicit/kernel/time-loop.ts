// A batch of time steps. Every thread runs the same loop on its own share of the nodes and elements. Sums are taken
// over fixed groups and then added in order, so the result does not depend on the number of threads.
import { splat, sumOfLanes } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { applyContact } from './contact';
import { clearContactForces, moveNodes, publishPositions } from './node';
import { applyForces, applyVelocities, workOfForces, workOfVelocities } from './node-loads';
import { advanceElements, surveyElements } from './passes';
import { Simulation, Thread } from './simulation';
import { moveTools } from './tool';

/** Where the share of thread `index` starts, of `count` things. */
function shareStart(simulation: Simulation, count: i32, index: i32): i32 {
  return <i32>((<i64>count * index) / simulation.barrier.threads);
}

function interval(simulation: Simulation): f64 {
  return (simulation.previousStep + simulation.step) / 2;
}

function startStep(simulation: Simulation, k: i32): void {
  applyForces(simulation.forces, simulation.forceCount, k);
  applyVelocities(simulation.velocities, simulation.velocityCount, k);
  const damping = (simulation.dampingRate * interval(simulation)) / 2;
  simulation.motion.keep = splat((1 - damping) / (1 + damping));
  simulation.motion.kick = splat(interval(simulation) / (1 + damping));
  simulation.motion.step = splat(simulation.step);
}

function advanceNodes(simulation: Simulation, thread: Thread): void {
  const lastGroup = shareStart(simulation, simulation.groupCount, thread.index + 1);
  for (let group = shareStart(simulation, simulation.groupCount, thread.index); group < lastGroup; group++) {
    const from = group * simulation.blocksInGroup;
    const to = min(from + simulation.blocksInGroup, simulation.nodeBlockCount);
    clearContactForces(at(simulation.nodes, from), to - from);
    for (let p = 0; p < simulation.pairCount; p++) {
      const pair = at(simulation.pairs, p);
      thread.tool.readFrom(pair, simulation.previousStep);
      applyContact(pair, simulation.nodes, from, to, thread.tool, thread.probe, at(pair.forces, group));
    }
    moveNodes(at(simulation.nodes, from), to - from, simulation.motion, at(simulation.nodeSums, group));
  }
}

function finishStep(simulation: Simulation, k: i32): void {
  const dt = interval(simulation);
  for (let group = 0; group < simulation.groupCount; group++) {
    const sums = at(simulation.nodeSums, group);
    simulation.contactWork += sums.contactPower * dt;
    simulation.dampingLoss += simulation.dampingRate * sums.doubleKinetic * dt;
    if (sums.ranAway) simulation.runawayStep = k + 1;
  }
  for (let p = 0; p < simulation.pairCount; p++) {
    const pair = at(simulation.pairs, p);
    let x = splat(0),
      y = x,
      z = x;
    for (let group = 0; group < simulation.groupCount; group++) {
      x += at(pair.forces, group).x;
      y += at(pair.forces, group).y;
      z += at(pair.forces, group).z;
    }
    at(pair.axes, 0).force -= sumOfLanes(x);
    at(pair.axes, 1).force -= sumOfLanes(y);
    at(pair.axes, 2).force -= sumOfLanes(z);
    pair.overlapShare = Math.max(pair.overlapShare - pair.easingPerStep, 0);
  }
  simulation.toolWork += moveTools(simulation.toolAxes, simulation.toolAxisCount, k, dt, simulation.step);
  simulation.loadWork += workOfForces(simulation.forces, simulation.forceCount, dt);
  simulation.loadWork += workOfVelocities(simulation.velocities, simulation.velocityCount, dt);
  simulation.previousStep = simulation.step;
}

/** Thread 0 starts a batch by calling this; the other threads wait in it. */
export function runBatch(simulation: Simulation, thread: Thread): void {
  const isFirst = thread.index === 0;
  if (isFirst && simulation.stepCount === 0) {
    for (let k = 0; k < simulation.nodeBlockCount; k++) publishPositions(at(simulation.nodes, k));
  }
  simulation.barrier.meet();
  if (simulation.stepCount === 0) advanceElements(simulation, thread, 0, 0);
  for (let k = 0; k < simulation.stepCount && !simulation.runawayStep; k++) {
    if (isFirst) startStep(simulation, k);
    simulation.barrier.meet();
    advanceNodes(simulation, thread);
    simulation.barrier.meet();
    if (isFirst) finishStep(simulation, k);
    advanceElements(simulation, thread, simulation.step, k + 1);
  }
  surveyElements(simulation, thread);
  simulation.barrier.meet();
}
