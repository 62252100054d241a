// Forces on neighbouring nodes stand for a load along a line or over an area. Left on the old nodes of a finer mesh,
// they would tear it.
import type { Bisection } from '../mesh/bisect.js';
import { edgeEnd, edgeStart } from '../mesh/edges.js';
import { areaVector, norm, subtract, vectorAt, type TriangleMesh } from '../mesh/triangle-mesh.js';
import type { NodeLoad } from '../model/model.js';

type Weights = Map<number, number>;

/** A triangle or a side, with its area or length. */
interface Cell {
  nodes: readonly number[];
  size: number;
}

const addTo = (weights: Weights, node: number, value: number): Weights =>
  weights.set(node, (weights.get(node) ?? 0) + value);

/** For each node that lies among loaded ones alone, the values there of their shape functions on the old mesh. */
function shapeFunctions(loads: NodeLoad[], oldCount: number, parents: Bisection['parents']): Map<number, Weights> {
  const shapes = new Map(loads.map(({ node }) => [node, new Map([[node, 1]])]));
  parents.forEach((ends, k) => {
    if (!ends.every((end) => shapes.has(end))) return;
    const mean: Weights = new Map();
    for (const end of ends) for (const [old, value] of shapes.get(end)!) addTo(mean, old, value / 2);
    shapes.set(oldCount + k, mean);
  });
  return shapes;
}

function loadedCells(mesh: TriangleMesh, isLoaded: (node: number) => boolean): [faces: Cell[], sides: Cell[]] {
  const { triangles, coordinates } = mesh;
  const [faces, sides] = [[] as Cell[], new Map<string, Cell>()];
  for (let edge = 0; edge < triangles.length; edge++) {
    const ends = [edgeStart(triangles, edge), edgeEnd(triangles, edge)].sort((a, b) => a - b);
    if (!ends.every(isLoaded)) continue;
    const length = norm(subtract(vectorAt(coordinates, ends[0]), vectorAt(coordinates, ends[1])));
    sides.set(ends.join(), { nodes: ends, size: length });
    if (edge % 3 === 0 && isLoaded(triangles[edge]))
      faces.push({ nodes: vectorAt(triangles, edge / 3), size: norm(areaVector(mesh, edge / 3)) });
  }
  return [faces, [...sides.values()]];
}

/** For each old node, the integrals over the cells of its shape function times those of the new mesh, up to a factor. */
function overlaps(cells: Cell[], shapes: Map<number, Weights>): Map<number, Weights> {
  const found = new Map<number, Weights>();
  for (const { nodes, size } of cells) {
    for (const corner of nodes) {
      for (const [old, value] of shapes.get(corner)!) {
        const weights = found.get(old) ?? found.set(old, new Map()).get(old)!;
        for (const node of nodes) addTo(weights, node, size * value * (node === corner ? 2 : 1));
      }
    }
  }
  return found;
}

/** Each force keeps its size. One whose neighbours bear none like it stays on its node. */
export function spreadForces(forces: NodeLoad[], mesh: TriangleMesh, parents: Bisection['parents']): NodeLoad[] {
  const kinds = new Map<string, NodeLoad[]>();
  for (const force of forces) {
    const kind = `${force.dof} ${force.curve.name}`;
    if (!kinds.get(kind)?.push(force)) kinds.set(kind, [force]);
  }
  return [...kinds.values()].flatMap((loads) => {
    const shapes = shapeFunctions(loads, mesh.coordinates.length / 3 - parents.length, parents);
    const [overFaces, overSides] = loadedCells(mesh, (node) => shapes.has(node)).map((cells) =>
      overlaps(cells, shapes),
    );
    const scales: Weights = new Map();
    for (const { node, scale } of loads) {
      const weights = overFaces.get(node) ?? overSides.get(node) ?? new Map([[node, 1]]);
      const total = [...weights.values()].reduce((a, b) => a + b);
      for (const [other, weight] of weights) addTo(scales, other, (scale * weight) / total);
    }
    return [...scales].map(([node, scale]) => ({ ...loads[0], node, scale }));
  });
}
