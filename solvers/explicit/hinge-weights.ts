// How two elements share the fold at their edge (see kernel/hinges.ts).
//
// Take a deflection with constant second derivatives H, and an element whose corner lies at p and q from the two ends
// of an edge. In the kernel's measure, its own slope differs from the true one at the edge's middle by
// p . H q / (4 A): that is its rightful share, and the fold is the sum of two such shares. The five folds of two
// neighbours tell H, so a small combination of them can move each share to its rightful value.
import { edgeEnd, edgeStart } from '../../src/mesh/edges.js';
import {
  add,
  cross,
  dot,
  norm,
  scale,
  subtract,
  vectorAt,
  type TriangleMesh,
  type Vec3,
} from '../../src/mesh/triangle-mesh.js';

/** Damps the weights where the folds hardly tell H, as next to a free corner. */
const REGULARIZATION = 1e-6;
/** For the sum of the weights' sizes at an edge: what the time step allows for on any mesh, and the most. */
const [USUAL_WEIGHT, MOST_WEIGHT] = [0.75, 5];

interface Edges {
  /** The rightful share as coefficients of H: along the edge twice, across it twice, and mixed (times root 2). */
  shares: Float64Array;
  areas: Float64Array;
  /** Of the edge's direction in its element's plane, from that of the element's edge 0. */
  angles: Float64Array;
}

function measureEdges({ coordinates, triangles }: TriangleMesh): Edges {
  const count = triangles.length;
  const edges = {
    shares: new Float64Array(3 * count),
    areas: new Float64Array(count),
    angles: new Float64Array(count),
  };
  for (let edge = 0; edge < count; edge++) {
    const start = vectorAt(coordinates, edgeStart(triangles, edge));
    const along = subtract(vectorAt(coordinates, edgeEnd(triangles, edge)), start);
    const toCorner = subtract(vectorAt(coordinates, triangles[edge]), start);
    const length = norm(along);
    const [x, y] = [dot(toCorner, along) / length, norm(cross(along, toCorner)) / length];
    edges.areas[edge] = (length * y) / 2;
    edges.shares.set(
      scale([x * (x - length), y * y, (y * (2 * x - length)) / Math.SQRT2], 1 / (2 * length * y)),
      3 * edge,
    );
    if (edge % 3 < 2) edges.angles[edge + 1] = edges.angles[edge] + Math.atan2(y, x - length);
  }
  return edges;
}

/** The same coefficients, for H in axes from which the edge is turned by the angle. */
function turned([along, across, mixed]: Vec3, angle: number): Vec3 {
  const [c, s] = [Math.cos(2 * angle), Math.sin(2 * angle)];
  const [mean, half] = [(along + across) / 2, (along - across) / 2];
  const deviation = c * half - (s * mixed) / Math.SQRT2;
  return [mean + deviation, mean - deviation, Math.SQRT2 * s * half + c * mixed];
}

/** The smallest weights with which the rows add up to the target. Where they hardly can, as among slivers, none. */
function leastWeights(rows: Vec3[], target: Vec3): number[] {
  const damping = REGULARIZATION * rows.reduce((sum, row) => sum + dot(row, row), 0);
  const column = (k: number, diagonal: Vec3): Vec3 => rows.reduce((sum, row) => add(sum, scale(row, row[k])), diagonal);
  const [a, b, c] = [column(0, [damping, 0, 0]), column(1, [0, damping, 0]), column(2, [0, 0, damping])];
  const solution = scale(
    [dot(target, cross(b, c)), dot(target, cross(c, a)), dot(target, cross(a, b))],
    1 / dot(a, cross(b, c)),
  );
  const weights = rows.map((row) => dot(row, solution));
  return weights.reduce((sum, weight) => sum + Math.abs(weight), 0) <= MOST_WEIGHT ? weights : weights.fill(0);
}

/**
 * Three weights for each edge, one for each fold of its element. `partners` gives each edge's twin, itself where it
 * keeps its slope, or -1 where it is free; `rigidities` gives each element's bending stiffness.
 */
export function hingeWeights(mesh: TriangleMesh, partners: Int32Array, rigidities: Float64Array): Float64Array {
  const { shares, areas, angles } = measureEdges(mesh);
  const weights = new Float64Array(3 * partners.length);
  const rigidityAt = (edge: number): number => rigidities[Math.floor(edge / 3)];
  // A fold at a change of thickness or material does not tell one H.
  const tellsCurvature = (edge: number): boolean =>
    partners[edge] >= 0 && rigidityAt(edge) === rigidityAt(partners[edge]);
  const foldsAround = (edge: number): number[] => [0, 1, 2].map((k) => edge - (edge % 3) + k).filter(tellsCurvature);
  const foldSeenFrom = (edge: number, fold: number): Vec3 =>
    turned(add(vectorAt(shares, fold), vectorAt(shares, partners[fold])), angles[fold] - angles[edge]);

  partners.forEach((twin, edge) => {
    if (twin <= edge) return;
    // To begin with, the fold is shared so that one moment bends both elements.
    const [own, other] = [areas[edge] / rigidityAt(edge), areas[twin] / rigidityAt(twin)];
    const share = own / (own + other);
    weights[3 * edge + (edge % 3)] = share - 0.5;
    const error = subtract(scale(vectorAt(shares, edge), 1 - share), scale(vectorAt(shares, twin), share));
    if (!tellsCurvature(edge) || norm(error) < 1e-9) return;
    const [near, far] = [foldsAround(edge), foldsAround(twin).filter((fold) => fold !== twin)];
    const rows = [...near.map((fold) => foldSeenFrom(edge, fold)), ...far.map((fold) => foldSeenFrom(twin, fold))];
    const found = leastWeights(rows, error);
    near.forEach((fold, k) => (weights[3 * edge + (fold % 3)] += found[k]));
    far.forEach((fold, k) => (weights[3 * twin + (fold % 3)] -= found[near.length + k]));
  });
  return weights;
}

/** Large weights make an element stiffer than its shape alone says. This is the factor on its bending frequency. */
export function foldGain(element: number, weights: Float64Array, partners: Int32Array): number {
  const sizeAt = (edge: number): number =>
    edge < 0 ? 0 : vectorAt(weights, edge).reduce((sum, each) => sum + Math.abs(each), 0);
  const sizes = [0, 1, 2].map((k) => sizeAt(3 * element + k) + sizeAt(partners[3 * element + k]));
  return (0.5 + Math.max(USUAL_WEIGHT, ...sizes)) / (0.5 + USUAL_WEIGHT);
}
