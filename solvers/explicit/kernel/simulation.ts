// All that a batch of steps reads, and each thread's own storage.
import { Probe } from '../../contact/kernel/search';
import { Barrier } from '../../backend/kernel/barrier';
import { ToolLanes } from './contact';
import { EdgePair } from './element';
import { Motion, NodeBlock, NodeSums } from './node';
import { NodeLoad } from './node-loads';
import { Pair } from './pair';
import { Part } from './part';
import { StepSurvey } from './step-limit';
import { Tile } from './stress';
import { ToolAxis } from './tool';

@unmanaged
export class Simulation {
  barrier: Barrier;
  parts: Part;
  nodes: NodeBlock;
  nodeBlockCount: i32;
  blocksInGroup: i32;
  groupCount: i32;
  nodeSums: NodeSums;
  motion: Motion;
  toolAxes: ToolAxis;
  toolAxisCount: i32;
  pairs: Pair;
  pairCount: i32;
  forces: NodeLoad;
  forceCount: i32;
  velocities: NodeLoad;
  velocityCount: i32;

  /** The batch to run. With no steps it only brings the elements up to date. */
  stepCount: i32;
  step: f64;
  previousStep: f64;
  /** DTSCAL. */
  stepScale: f64;
  /** The damping force over the momentum. */
  dampingRate: f64;

  /** The step of the batch, from 1, in which a node ran away; else 0. */
  runawayStep: i32;
  toolWork: f64;
  /** The part of the tools' work that reaches the nodes. */
  contactWork: f64;
  loadWork: f64;
  dampingLoss: f64;
}

/** One pass over a tile of element blocks. */
@unmanaged
export class Task {
  pass: i32;
  part: i32;
  from: i32;
  to: i32;
}

@unmanaged
export class Thread {
  index: i32;
  tasks: Task;
  taskCount: i32;
  edgeRates: EdgePair;
  tile: Tile;
  tool: ToolLanes;
  probe: Probe;
  survey: StepSurvey;
}
