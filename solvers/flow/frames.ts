import type { Frame, ToolState } from '../../src/results/result.js';
import type { Equations } from './equations.js';
import { DOFS, translationOf } from './kernel.js';
import type { ElementField } from './part.js';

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

/** The state just after a commit. */
export function readFrame(equations: Equations, stage: number, step: number): Frame {
  const { nodeCount, positions, velocities, forces, contactForces, weights } = equations;
  const atNodes = (value: (unknown: number) => number, first = 0): Float64Array =>
    new Float64Array(3 * nodeCount).map((_, k) => value(DOFS * Math.floor(k / 3) + first + (k % 3)));
  return {
    stage,
    step,
    time: equations.time,
    positions: atNodes((k) => positions[k]),
    velocities: atNodes((k) => velocities[k]),
    reactions: atNodes((k) => contactForces[k] - (weights[k] === 0 ? forces[k] : 0)),
    angularVelocities: atNodes((k) => velocities[k], 3),
    reactionMoments: atNodes((k) => (weights[k] === 0 ? -forces[k] : 0), 3),
    penetrations: readPenetrations(equations),
    thickness: readElements(equations, 'thickness'),
    plasticStrain: readElements(equations, 'meanStrain'),
    peakPlasticStrain: readElements(equations, 'peakStrain'),
    membraneForces: readElements(equations, 'forceXX', 'forceYY', 'forceXY'),
    bendingMoments: readElements(equations, 'momentXX', 'momentYY', 'momentXY'),
    tools: readTools(equations),
  };
}
