// The steps over which the mesh's effect on slopes is measured. They are long, to span the ripples of a coarse mesh.
import { distributionAt, type Point, type Variables } from '../variables/variables.js';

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

/** Each is a share of its range, towards the further bound. */
export function designSteps({ design }: Variables, point: Point, share = 0.4): Steps {
  return new Map(
    design.map(({ name, lower, upper }) => {
      const direction = point.get(name)! > (lower + upper) / 2 ? -1 : 1;
      return [name, direction * share * (upper - lower)];
    }),
  );
}
