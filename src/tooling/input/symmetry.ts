import { scale, type Vec3 } from '../../mesh/triangle-mesh.js';
import { withinPlanes } from '../../model/symmetry.js';
import type { Tooling } from './schema.js';

const MIRRORED_AXES = { whole: [], half: [0], quarter: [0, 1] };

/** The axes across whose zero plane the part mirrors: the model holds one side only. */
export const mirroredAxes = ({ symmetry }: Tooling): number[] => MIRRORED_AXES[symmetry];

/** The other axes of the plan, across which a mesh of one quarter must be mirrored to fill the model. */
export const modelledAxes = (tooling: Tooling): number[] =>
  [0, 1].filter((axis) => !mirroredAxes(tooling).includes(axis));

/** Turn the x, y and z of a force in the model into those of the whole part, where mirrored components cancel. */
export function wholePartForceFactors(tooling: Tooling): Vec3 {
  const planes = mirroredAxes(tooling).map((axis) => ({ axis }));
  return scale(withinPlanes([1, 1, 1], planes), 2 ** planes.length);
}
