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
  const atNodes = (values: Float64Array, first = 0): Float64Array => {
    const triples = new Float64Array(3 * nodeCount);
    for (let node = 0; node < nodeCount; node++) {
      for (let axis = 0; axis < 3; axis++) triples[3 * node + axis] = values[DOFS * node + first + axis];
    }
    return triples;
  };
  const reactions = contactForces.slice();
  for (let k = 0; k < reactions.length; k++) if (weights[k] === 0) reactions[k] -= forces[k];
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
