// The sheet seen from above its blank: thickness along rays from its centre, and how far its outline has drawn in.
import { boundsOf, type TriangleMesh } from '../mesh/triangle-mesh.js';
import { edgeEnd, edgeStart, twinEdges } from '../mesh/edges.js';
import type { MirrorPlane } from '../mesh/rigid-fit.js';

export type PlanPoint = [number, number];

export interface OutlinePoint {
  before: PlanPoint;
  after: PlanPoint;
  /** Towards the inside, at right angles to the blank's edge: the mean for the two sides that meet here. */
  drawIn: number;
}

/** Coordinates in the plane of the blank, from the centre of the whole blank. */
export class PlanView {
  /** The two axes of that plane. */
  readonly axes: number[];
  /** For each of them, whether the model is mirrored across it. */
  readonly mirrored: boolean[];
  private readonly centre: number[];
  private readonly tolerance: number;

  constructor(
    private readonly blank: TriangleMesh,
    mirrors: MirrorPlane[],
  ) {
    const { low, high } = boundsOf(blank.coordinates);
    const sizes = high.map((x, axis) => x - low[axis]);
    const normal = sizes.lastIndexOf(Math.min(...sizes));
    this.axes = [0, 1, 2].filter((axis) => axis !== normal);
    const offsets = this.axes.map((axis) => mirrors.find((plane) => plane.axis === axis)?.offset);
    this.mirrored = offsets.map((offset) => offset !== undefined);
    this.centre = this.axes.map((axis, k) => offsets[k] ?? (low[axis] + high[axis]) / 2);
    this.tolerance = 1e-6 * Math.max(...sizes);
  }

  /** The elements that a ray from the centre crosses in the blank, by their distance along it. */
  section(degrees: number): { distance: number; element: number }[] {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    // A ray along the sheet's edge or along a row of sides would cross nothing, so it runs just beside them.
    const [left, right] = [1, -1].map((side) => this.crossings([cos, sin], side * this.tolerance));
    return (left.length >= right.length ? left : right).sort((a, b) => a.distance - b.distance);
  }

  /** The blank's outer edge, as runs of nodes in order. Edges on a plane of symmetry are no part of it. */
  outline(positions: Float64Array): OutlinePoint[][] {
    const { loop, turn } = this.outerLoop();
    const isFree = (k: number): boolean => !this.isOnMirror(loop[k % loop.length], loop[(k + 1) % loop.length]);
    const start = loop.findIndex((_, k) => !isFree(k)) + 1;
    const runs: number[][] = [];
    for (let k = start; k < start + loop.length; k++) {
      if (!isFree(k)) continue;
      if (k === start || !isFree(k - 1)) runs.push([loop[k % loop.length]]);
      runs[runs.length - 1].push(loop[(k + 1) % loop.length]);
    }
    return runs.map((run) => this.measure(run, positions, turn));
  }

  private measure(run: number[], positions: Float64Array, turn: number): OutlinePoint[] {
    const isClosed = run[0] === run.at(-1);
    return run.map((node, k) => {
      const [before, after] = [this.place(node), this.place(node, positions)];
      const [previous, next] = isClosed ? [run[k - 1] ?? run.at(-2), run[k + 1] ?? run[1]] : [run[k - 1], run[k + 1]];
      const sides = [
        [previous, node],
        [node, next],
      ].filter((ends) => ends.every((end) => end !== undefined));
      const ways = sides.map((ends) => {
        const [from, to] = ends.map((end) => this.place(end));
        const [u, v] = [to[0] - from[0], to[1] - from[1]];
        return (turn * (u * (after[1] - before[1]) - v * (after[0] - before[0]))) / Math.hypot(u, v);
      });
      return { before, after, drawIn: ways.reduce((a, b) => a + b) / ways.length };
    });
  }

  place(node: number, coordinates = this.blank.coordinates): PlanPoint {
    const [u, v] = this.axes.map((axis, k) => coordinates[3 * node + axis] - this.centre[k]);
    return [u, v];
  }

  private isOnMirror(...nodes: number[]): boolean {
    return this.mirrored.some(
      (mirrored, k) => mirrored && nodes.every((node) => Math.abs(this.place(node)[k]) < this.tolerance),
    );
  }

  /** The loop of boundary edges that encloses most, and 1 if it runs counter-clockwise or else -1. */
  private outerLoop(): { loop: number[]; turn: number } {
    const { triangles, coordinates } = this.blank;
    const next = new Map<number, number>();
    twinEdges(triangles, coordinates.length / 3).forEach((twin, edge) => {
      if (twin < 0) next.set(edgeStart(triangles, edge), edgeEnd(triangles, edge));
    });
    let best = { loop: [] as number[], area: 0 };
    for (const [first] of next) {
      const found = { loop: [] as number[], area: 0 };
      for (let node = first, to = next.get(node); to !== undefined; node = to, to = next.get(node)) {
        const [a, b] = [this.place(node), this.place(to)];
        found.loop.push(node);
        found.area += a[0] * b[1] - a[1] * b[0];
        next.delete(node);
      }
      if (Math.abs(found.area) > Math.abs(best.area)) best = found;
    }
    return { loop: best.loop, turn: Math.sign(best.area) };
  }

  private crossings([cos, sin]: PlanPoint, offset: number): { distance: number; element: number }[] {
    const { triangles, coordinates } = this.blank;
    const [along, beside] = [0, 1].map(() => new Float64Array(coordinates.length / 3));
    for (let node = 0; node < along.length; node++) {
      // The modelled share of a mirrored blank may lie on either side of its plane.
      const [u, v] = this.place(node).map((x, k) => (this.mirrored[k] ? Math.abs(x) : x));
      along[node] = cos * u + sin * v;
      beside[node] = cos * v - sin * u - offset;
    }
    const distances = new Map<number, number>();
    for (let edge = 0; edge < triangles.length; edge++) {
      const [a, b, element] = [edgeStart(triangles, edge), edgeEnd(triangles, edge), Math.floor(edge / 3)];
      if (beside[a] < 0 === beside[b] < 0) continue;
      const at = along[a] + ((along[b] - along[a]) * beside[a]) / (beside[a] - beside[b]);
      distances.set(element, distances.has(element) ? meanOfCut(distances.get(element)!, at, this.tolerance) : at);
    }
    return [...distances].flatMap(([element, distance]) => (distance >= 0 ? { distance, element } : []));
  }
}

/** Not a number for a cut that only grazes a corner. */
function meanOfCut(entry: number, exit: number, tolerance: number): number {
  return Math.abs(exit - entry) > 100 * tolerance ? (entry + exit) / 2 : NaN;
}
