import { nodeAreas } from '../../mesh/areas.js';
import { fitRigidMotion } from '../../mesh/rigid-fit.js';
import { norm, subtract, vectorAt } from '../../mesh/triangle-mesh.js';
import { largest } from '../fields.js';
import type { SolveResult } from '../result.js';
import { symmetryPlanes } from '../symmetry.js';
import type { Measure } from './measure.js';

/** For each node, how far it moves in the last stage, apart from the rigid motion of the whole part. */
export function springbackField({ model, stageEnds }: SolveResult): Float64Array {
  const [before, after] = stageEnds.slice(-2).map((frame) => frame.positions);
  const areas = nodeAreas(model.sheet);
  const move = fitRigidMotion(before, after, areas, symmetryPlanes(model));
  return areas.map((_, node) => norm(subtract(vectorAt(after, node), move(vectorAt(before, node)))));
}

export const springback: Measure = {
  description: 'The largest movement of a node in the last stage, without the rigid motion of the part.',
  parameters: [],
  unsuitable({ stages }) {
    const needs = 'needs a forming stage and then a stage without tools';
    if (stages.length < 2) return `${needs}, but the model has one stage`;
    const { name, contact } = stages[stages.length - 1];
    // With a pair the sheet does not settle, and the last shape is one instant of its vibration.
    return contact.pairs.length > 0 ? `${needs}, but stage "${name}" has contact pairs; leave them out` : undefined;
  },
  extreme: { sense: 'largest', field: springbackField },
  evaluate: (result) => largest(springbackField(result)),
};
