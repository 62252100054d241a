import type { Frame, HistoryPoint, SolveResult, ToolState } from '../../src/results/result.js';
import type { Equations } from './equations.js';
import { DOFS, translationOf } from './kernel.js';
import type { ElementField } from './part.js';
import { stateOf } from '../common/state.js';

export function readTools({ model, nodeCount, positions, velocities, contactForces }: Equations): ToolState[] {
  return model.tools.map((_, tool) => ({
    displacement: translationOf(positions, nodeCount + tool),
    velocity: translationOf(velocities, nodeCount + tool),
    force: translationOf(contactForces, nodeCount + tool),
  }));
}

export function readElements({ model, parts }: Equations, ...fields: ElementField[]): Float64Array {
  const values = new Float64Array((model.sheet.triangles.length / 3) * fields.length);
  for (const part of parts) part.read(fields, values);
  return values;
}

function readPenetrations({ nodeCount, pairs }: Equations): Float64Array {
  const deepest = new Float64Array(nodeCount);
  for (const pair of pairs) {
    const penetrations = pair.column('penetration');
    pair.column('node').forEach((node, k) => (deepest[node] = Math.max(deepest[node], penetrations[k])));
  }
  return deepest;
}

/** Three of each node's unknowns, from the `first`. */
function triplesOf(values: Float64Array, nodeCount: number, first: number): Float64Array {
  const triples = new Float64Array(3 * nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    for (let axis = 0; axis < 3; axis++) triples[3 * node + axis] = values[DOFS * node + first + axis];
  }
  return triples;
}

function readReactions({ forces, contactForces, weights }: Equations): Float64Array {
  const reactions = contactForces.slice();
  for (let k = 0; k < reactions.length; k++) if (weights[k] === 0) reactions[k] -= forces[k];
  return reactions;
}

/** The state just after a commit. */
export function readFrame(equations: Equations, stage: number, step: number): Frame {
  const { nodeCount, positions, velocities } = equations;
  const atNodes = (values: Float64Array, first = 0): Float64Array => triplesOf(values, nodeCount, first);
  const reactions = readReactions(equations);
  return {
    sheet: equations.model.sheet,
    symmetry: equations.start.symmetry,
    stage,
    step,
    time: equations.time,
    positions: atNodes(positions),
    velocities: atNodes(velocities),
    reactions: atNodes(reactions),
    angularVelocities: atNodes(velocities, 3),
    reactionMoments: atNodes(reactions, 3),
    penetrations: readPenetrations(equations),
    thickness: readElements(equations, 'thickness'),
    plasticStrain: readElements(equations, 'meanStrain'),
    peakPlasticStrain: readElements(equations, 'peakStrain'),
    membraneForces: readElements(equations, 'forceXX', 'forceYY', 'forceXY'),
    bendingMoments: readElements(equations, 'momentXX', 'momentYY', 'momentXY'),
    tools: readTools(equations),
  };
}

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
    const last = stageEnds[stageEnds.length - 1];
    const layers = equations.parts.map((part) => part.readLayers());
    const state = stateOf(last, layers, equations.stopSprings.stops.all);
    return { solver: 'flow', model: equations.model, steps: last.step, stageEnds, state, history, warnings: [] };
  }
}
