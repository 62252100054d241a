import { nodeAreas, norm, subtract, vectorAt } from '../../mesh/triangle-mesh.js';
import { fitRigidMotion } from '../../mesh/rigid-fit.js';
import { CAPABILITIES } from '../../model/solvers.js';
import { largest } from '../fields.js';
import { finalFrame, type Frame, type SolveResult } from '../result.js';
import type { Measure } from './measure.js';

/** Tools have let go once they carry less than this share of the most that they do at a stage's end. */
const LET_GO = 0.01;

/** The last stage's end at which the part is still under load. Stages that only withdraw the tools may follow it. */
function formedFrame({ model, stageEnds }: SolveResult): Frame {
  const toolLoads = stageEnds.map(({ tools }) => Math.max(0, ...tools.map(({ force }) => norm(force))));
  const isLoaded = (_: Frame, k: number): boolean => {
    const { nodeVelocities, nodeForces, pressures } = model.stages[k];
    const loads = [nodeVelocities, nodeForces, pressures];
    return toolLoads[k] > LET_GO * Math.max(...toolLoads) || loads.some(({ length }) => length > 0);
  };
  return stageEnds.slice(0, -1).findLast(isLoaded) ?? stageEnds[stageEnds.length - 2];
}

/** For each node, how far it moves once it is released, apart from the rigid motion of the whole part. */
function springbackField(result: SolveResult): Float64Array {
  const [before, { sheet, symmetry, positions: after }] = [formedFrame(result).positions, finalFrame(result)];
  const areas = nodeAreas(sheet);
  const move = fitRigidMotion(before, after, areas, symmetry);
  return areas.map((_, node) => norm(subtract(vectorAt(after, node), move(vectorAt(before, node)))));
}

export const springback: Measure = {
  description: 'The largest movement of a node when the part is released, without the rigid motion of the part.',
  parameters: [],
  unsuitable({ stages }, solver) {
    if (!CAPABILITIES[solver].elasticity) return 'needs the explicit solver: in flow the sheet has no elasticity';
    const needs = 'needs a forming stage and then a stage without tools';
    const addOne = 'add a last STAGE without CONTACT_PAIRS';
    if (stages.length < 2) {
      return `${needs}, but the model has one stage; write 'springback: true' in a tooling's process, or ${addOne} to a deck`;
    }
    const { name, contact } = stages[stages.length - 1];
    // With a pair the sheet does not settle, and the last shape is one instant of its vibration.
    if (contact.pairs.length === 0) return undefined;
    return `${needs}, but stage "${name}" has contact pairs; leave them out, or ${addOne}`;
  },
  extreme: { sense: 'largest', onNodes: true, field: springbackField },
  leastScale: ({ model }) => model.sheet.parts[0].material.thickness,
  evaluate: (result) => largest(springbackField(result)),
};
