import { orientAlongZ } from '../../mesh/orient.js';
import { boundsOf, moved, type TriangleMesh } from '../../mesh/triangle-mesh.js';
import { verticalGap } from '../../mesh/vertical-gap.js';
import { rounded } from '../../text/wording.js';
import type { MeshLibrary } from '../input/mesh-library.js';
import type { MeshTooling } from '../input/schema.js';
import { ToolingError } from '../input/values.js';
import type { Press, ToolName, Workpiece } from './press.js';

/** Takes the tools from their files, turns them to face the sheet, and moves each along z until it touches. */
export function importedPress(
  tooling: MeshTooling,
  { blank, thickness, held }: Workpiece,
  library: MeshLibrary,
): Press {
  if (held && !tooling.holder)
    throw new ToolingError('process.holder_force', 'has no holder to act on; add holder: {file}');
  const names: ToolName[] = held ? ['punch', 'die', 'holder'] : ['punch', 'die'];
  const given = names.map((name) => library.load(name, tooling[name]!));
  const stated = tooling.process.direction;
  const direction = (stated ? stated === 'up' : liesBelow(given[0], blank) && liesBelow(blank, given[1])) ? 1 : -1;
  const warnings: string[] = [];
  const tools = names.map((name, index) => {
    const facing = name === 'die' ? (-direction as 1 | -1) : direction;
    const { mesh, undecidedPieces } = orientAlongZ(given[index], facing);
    if (undecidedPieces > 0) {
      warnings.push(
        `The ${name} has ${undecidedPieces} loose upright pieces, which may face the wrong way. Join them to the rest of its mesh.`,
      );
    }
    const gap = gapAhead(mesh, blank, facing);
    if (gap === Infinity) {
      throw new ToolingError(
        name,
        'misses the blank as seen along z; check its part, its units (scale) and its place (shift)',
      );
    }
    return { name, mesh: moved(mesh, [0, 0, facing * (gap - thickness / 2)]) };
  });
  const travel = gapAhead(tools[0].mesh, tools[1].mesh, direction) - thickness;
  if (tooling.process.depth > travel + thickness / 100) {
    warnings.push(
      `The punch closes on the die after ${rounded(travel)} mm, short of process.depth. ` +
        'Beyond that the tools squeeze the sheet, which shell elements cannot model.',
    );
  }
  return { tools, direction, warnings };
}

const gapAhead = (tool: TriangleMesh, other: TriangleMesh, facing: number): number =>
  facing < 0 ? verticalGap(tool, other) : verticalGap(other, tool);

function liesBelow(lower: TriangleMesh, upper: TriangleMesh): boolean {
  const [below, above] = [lower, upper].map((mesh) => boundsOf(mesh.coordinates));
  return below.high[2] <= above.low[2] + 1e-5 * (below.high[0] - below.low[0]);
}
