import { bisect, type Bisection } from '../mesh/bisect.js';
import type { Model, NodeLoad, Sheet, SolverName, Stage } from '../model/model.js';
import { CAPABILITIES } from '../model/solvers.js';
import { divisionsOf, type Refinement } from './grading.js';
import { spreadForces } from './spread-forces.js';

export interface RefinedModel {
  model: Model;
  /** For each element, the one of the given mesh that it lies in. */
  ancestors: Int32Array;
}

const highest = (lists: Int32Array[]): number =>
  lists.reduce((most, ids) => ids.reduce((a, b) => Math.max(a, b), most), 0);

/** The index of each original element's first descendant, and then the number of elements. */
function firstDescendants(ancestors: Int32Array): number[] {
  return [...ancestors.keys()].filter((k) => ancestors[k] !== ancestors[k - 1]).concat(ancestors.length);
}

/** Nodes keep their numbers, and an element's first descendant keeps its. */
function refinedSheet({ sheet, tools }: Model, { triangles, ancestors, parents }: Bisection): Sheet {
  const oldCount = sheet.nodeIds.length;
  const coordinates = new Float64Array(3 * (oldCount + parents.length));
  coordinates.set(sheet.coordinates);
  parents.forEach(([a, b], k) => {
    for (let axis = 0; axis < 3; axis++)
      coordinates[3 * (oldCount + k) + axis] = (coordinates[3 * a + axis] + coordinates[3 * b + axis]) / 2;
  });
  const lastNode = highest([sheet, ...tools].map(({ nodeIds }) => nodeIds));
  let lastElement = highest([sheet, ...tools].map(({ elementIds }) => elementIds));
  const firsts = firstDescendants(ancestors);
  return {
    coordinates,
    triangles,
    nodeIds: Int32Array.from([...sheet.nodeIds, ...parents.map((_, k) => lastNode + k + 1)]),
    elementIds: ancestors.map((ancestor, k) => (firsts[ancestor] === k ? sheet.elementIds[ancestor] : ++lastElement)),
    parts: sheet.parts.map((part) => ({
      ...part,
      firstElement: firsts[part.firstElement],
      elementCount: firsts[part.firstElement + part.elementCount] - firsts[part.firstElement],
    })),
  };
}

/** A new node is held wherever both ends of its side are, and moves at the mean of their velocities. */
function supportsOf(stage: Stage, parents: Bisection['parents']): Pick<Stage, 'fixedDofs' | 'nodeVelocities'> {
  const oldCount = stage.fixedDofs.length;
  const fixedDofs = new Uint8Array(oldCount + parents.length);
  fixedDofs.set(stage.fixedDofs);
  const keyOf = (node: number, dof: number): number => 6 * node + dof;
  const driven = new Map(stage.nodeVelocities.map((load) => [keyOf(load.node, load.dof), load]));
  const dofs = new Set(stage.nodeVelocities.map(({ dof }) => dof));
  parents.forEach((ends, k) => {
    const node = oldCount + k;
    fixedDofs[node] = fixedDofs[ends[0]] & fixedDofs[ends[1]];
    for (const dof of dofs) {
      const loads = ends.flatMap((end): NodeLoad | [] => driven.get(keyOf(end, dof)) ?? []);
      const held = ends.filter((end) => fixedDofs[end] & (1 << dof)).length;
      if (loads.length === 0 || loads.length + held < 2 || loads[0].curve.name !== loads.at(-1)!.curve.name) continue;
      driven.set(keyOf(node, dof), { ...loads[0], node, scale: loads.reduce((sum, { scale }) => sum + scale / 2, 0) });
    }
  });
  return { fixedDofs, nodeVelocities: [...driven.values()] };
}

/** The same model on a finer mesh. New nodes lie midway on the old sides, so the sheet keeps its shape exactly. */
export function refineModel(model: Model, refinement: Refinement | undefined, solver: SolverName): RefinedModel {
  if (!refinement) return { model, ancestors: model.sheet.elementIds.map((_, element) => element) };
  const bisection = bisect(model.sheet.triangles, model.sheet.nodeIds.length, divisionsOf(refinement));
  const { ancestors, parents } = bisection;
  const sheet = refinedSheet(model, bisection);
  const firsts = firstDescendants(ancestors);
  const stages = model.stages.map((stage) => ({
    ...stage,
    ...supportsOf(stage, parents),
    nodeForces: spreadForces(stage.nodeForces, sheet, parents),
    // A step that was stable on the given mesh is not on this one.
    stepping: CAPABILITIES[solver].inertia ? { ...stage.stepping, step: undefined } : stage.stepping,
    track: stage.track && { ...stage.track, elements: stage.track.elements.map((element) => firsts[element]) },
  }));
  return { model: { ...model, sheet, stages }, ancestors };
}
