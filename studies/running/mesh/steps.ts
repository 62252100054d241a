// The steps over which the mesh's effect on slopes is measured. They are long, to span the ripples of a coarse mesh.
import { attempt } from '../../../src/errors.js';
import { ParameterError } from '../../plan/distributions/distribution.js';
import { distributionAt, nominalPoint, type Point, type Variables } from '../../plan/variables/variables.js';

/** By variable, in its own units. */
export type Steps = ReadonlyMap<string, number>;

/** In standard normal units. */
const RANDOM_STEP = 2;

export function randomSteps({ random }: Variables, point: Point): Steps {
  return new Map(
    random.map((variable) => {
      const step = distributionAt(variable, point).fromNormal(RANDOM_STEP) - point.get(variable.name)!;
      return [variable.name, step];
    }),
  );
}

/** For each variable, the longest. */
function joinSteps(...lists: Steps[]): Steps {
  return new Map(lists.flatMap((steps) => [...steps]).sort(([, a], [, b]) => Math.abs(a) - Math.abs(b)));
}

/** Each is a share of its range, towards the further bound. A random variable whose mean follows gets that step. */
export function designSteps(variables: Variables, point: Point, share = 0.4): Steps {
  const design = variables.design.map(({ name }) => point.get(name)!);
  const lists = variables.design.map(({ lower, upper }, axis): Steps => {
    const step = (design[axis] > (lower + upper) / 2 ? -1 : 1) * share * (upper - lower);
    const moved = attempt(ParameterError, () => nominalPoint(variables, design.with(axis, design[axis] + step)));
    if (moved instanceof ParameterError) return new Map();
    const changed = [...moved].filter(([name, value]) => value !== point.get(name));
    return new Map(changed.map(([name, value]) => [name, value - point.get(name)!]));
  });
  return joinSteps(...lists);
}

export const allSteps = (variables: Variables, point: Point): Steps =>
  joinSteps(designSteps(variables, point), randomSteps(variables, point));
