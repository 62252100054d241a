import { gather, type Patch } from '../mesh/patch.js';
import type { Frame } from './result.js';

/** The nodes that one contact pair presses on, by the state of their friction. */
export interface ContactCount {
  slip: number;
  stick: number;
}

/** A time step that has just ended. Its functions cost time only when called, and work only until the next step. */
export interface Step {
  stage: number;
  step: number;
  time: number;
  duration: number;
  /** Flow's Newton iterations, its relative force residual, and how many longer steps it tried in vain before. */
  convergence?: { iterations: number; residual: number; cuts: number };
  /** One for each of the stage's contact pairs. */
  contacts(): ContactCount[];
  /** With a patch, the arrays hold only its nodes and elements, in its order. `sheet` stays whole. */
  frame(patch?: Patch): Frame;
}

export function frameOfPatch(frame: Frame, { nodes, elements }: Patch): Frame {
  return {
    ...frame,
    positions: gather(frame.positions, nodes, 3),
    velocities: gather(frame.velocities, nodes, 3),
    angularVelocities: frame.angularVelocities && gather(frame.angularVelocities, nodes, 3),
    reactions: gather(frame.reactions, nodes, 3),
    reactionMoments: frame.reactionMoments && gather(frame.reactionMoments, nodes, 3),
    penetrations: gather(frame.penetrations, nodes),
    thickness: gather(frame.thickness, elements),
    plasticStrain: gather(frame.plasticStrain, elements),
    peakPlasticStrain: gather(frame.peakPlasticStrain, elements),
    membraneForces: gather(frame.membraneForces, elements, 3),
    bendingMoments: gather(frame.bendingMoments, elements, 3),
  };
}
