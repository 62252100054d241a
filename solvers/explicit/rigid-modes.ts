// The rigid motions that a sheet's supports leave free.
import { edgeEnd, edgeStart } from '../../src/mesh/edges.js';
import {
  add,
  cross,
  norm,
  scale,
  subtract,
  unit,
  vectorAt,
  type TriangleMesh,
  type Vec3,
} from '../../src/mesh/triangle-mesh.js';
import { AXES } from './explicit-kernel.js';

/** A translation, then a rotation scaled by the size of the piece. */
type Twist = number[];

/** A support that leaves less than this of a motion unexplained by other supports adds nothing to them. */
const INDEPENDENCE = 1e-3;

const UNIT_VECTORS: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** For each node, the lowest node that it is connected to. */
function pieceOfEachNode({ coordinates, triangles }: TriangleMesh): Int32Array {
  const parent = new Int32Array(coordinates.length / 3).map((_, node) => node);
  const root = (start: number): number => {
    let node = start;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  triangles.forEach((node, edge) => {
    const [a, b] = [root(node), root(edgeStart(triangles, edge))];
    parent[Math.max(a, b)] = Math.min(a, b);
  });
  return parent.map((_, node) => root(node));
}

/** Takes the basis out of the vector. `product` is the inner product in which the basis is orthonormal. */
function remainder<Values extends Twist | Float64Array>(
  vector: Values,
  basis: Values[],
  product: (a: Values, b: Values) => number,
): Values {
  return basis.reduce((rest, member) => {
    const share = product(rest, member);
    return rest.map((value, k) => value - share * member[k]) as Values;
  }, vector);
}

function extendBasis(basis: Twist[], twist: Twist): void {
  const rest = remainder(twist, basis, (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0));
  const length = Math.hypot(...rest);
  if (length > INDEPENDENCE) basis.push(rest.map((value) => value / length));
}

function freeMotionsOf(mesh: TriangleMesh, nodes: number[], held: Uint8Array, clampedEdges: number[]): Float64Array[] {
  const place = (node: number): Vec3 => vectorAt(mesh.coordinates, node);
  const size = nodes.reduce((largest, node) => Math.max(largest, norm(subtract(place(node), place(nodes[0])))), 0);
  const arm = (node: number): Vec3 => scale(subtract(place(node), place(nodes[0])), 1 / size);
  const basis: Twist[] = [];
  for (const node of nodes) {
    for (const axis of AXES.filter((axis) => held[node] & (1 << axis))) {
      extendBasis(basis, [...UNIT_VECTORS[axis], ...cross(arm(node), UNIT_VECTORS[axis])]);
    }
  }
  for (const edge of clampedEdges) {
    const direction = subtract(place(edgeEnd(mesh.triangles, edge)), place(edgeStart(mesh.triangles, edge)));
    extendBasis(basis, [0, 0, 0, ...unit(direction)]);
  }
  const prevented = basis.length;
  for (let k = 0; k < 6; k++)
    extendBasis(
      basis,
      Array.from({ length: 6 }, (_, i) => Number(i === k)),
    );
  return basis.slice(prevented).map((twist) => {
    const motion = new Float64Array(mesh.coordinates.length);
    for (const node of nodes) motion.set(add(vectorAt(twist, 0), cross(vectorAt(twist, 1), arm(node))), 3 * node);
    return motion;
  });
}

export class RigidModes {
  /** x, y, z for each node, orthonormal with the masses as weights. */
  private readonly modes: Float64Array[] = [];

  constructor(
    mesh: TriangleMesh,
    private readonly masses: Float64Array,
    held: Uint8Array,
    clampedEdges: number[],
  ) {
    const pieces = pieceOfEachNode(mesh);
    for (const piece of new Set(pieces)) {
      const nodes = [...pieces.keys()].filter((node) => pieces[node] === piece);
      const edges = clampedEdges.filter((edge) => pieces[mesh.triangles[edge]] === piece);
      for (const motion of freeMotionsOf(mesh, nodes, held, edges)) {
        const rest = this.deformationIn(motion);
        const size = this.sizeOf(rest);
        this.modes.push(rest.map((value) => value / size));
      }
    }
  }

  /** The motion without its free rigid part. */
  deformationIn(motion: Float64Array): Float64Array {
    return remainder(motion, this.modes, (a, b) => this.product(a, b));
  }

  sizeOf(motion: Float64Array): number {
    return Math.sqrt(this.product(motion, motion));
  }

  /** From 0 to 1: how much of the forces, x, y, z for each node, goes into free rigid motion. */
  unbalancedShare(forces: Float64Array): number {
    const accelerations = forces.map((force, k) => force / this.masses[Math.floor(k / 3)]);
    const rigid = Math.hypot(...this.modes.map((mode) => this.product(mode, accelerations)));
    return rigid === 0 ? 0 : rigid / this.sizeOf(accelerations);
  }

  private product(a: Float64Array, b: Float64Array): number {
    return a.reduce((sum, value, k) => sum + this.masses[Math.floor(k / 3)] * value * b[k], 0);
  }
}
