// The flange's width: the distance from the formed sheet's edge to a tool, both seen along the blank's normal.
import { RunError } from '../../errors.js';
import { between, distanceToSide, turn, type Point } from '../../mesh/plane.js';
import { finalFrame, type SolveResult } from '../result.js';
import { PlanView } from '../sections.js';
import { toolIndex, type Measure, type MeasureArgument } from './measure.js';

/** Of a side's length: a ray along a symmetry plane meets the edge at its very end. */
const GRAZING = 1e-3;

class Flange {
  /** Runs of the edge's nodes. */
  readonly edge: Point[][];
  private readonly mirrored: boolean[];
  private readonly tool: { name: string; nodes: Point[]; triangles: Int32Array };

  constructor(result: SolveResult, toolName: MeasureArgument) {
    const { positions, symmetry, tools } = finalFrame(result);
    const plan = new PlanView(result.model.sheet, symmetry);
    const index = toolIndex(result.model, toolName);
    const { name, coordinates, triangles } = result.model.tools[index];
    const moved = coordinates.map((value, k) => value + tools[index].displacement[k % 3]);
    const nodes = Array.from({ length: moved.length / 3 }, (_, node) => plan.place(node, moved));
    this.tool = { name, nodes, triangles };
    this.mirrored = plan.mirrored;
    this.edge = plan.outline(positions).map((run) => run.map(({ after }) => after));
  }

  widthAt(point: Point): number {
    const { name, nodes, triangles } = this.tool;
    let least = Infinity;
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [nodes[triangles[first]], nodes[triangles[first + 1]], nodes[triangles[first + 2]]];
      if (outsideBox(point, a, b, c) >= least) continue;
      if (turn(a, b, point) * turn(b, c, point) > 0 && turn(b, c, point) * turn(c, a, point) > 0) {
        throw new RunError(
          `The sheet's edge lies over or under '${name}', so it has no flange beside that tool. Name the tool that the wall wraps.`,
        );
      }
      // An upright side has no length in this view, and gives NaN.
      for (const gap of [distanceToSide([a, b], point), distanceToSide([b, c], point), distanceToSide([c, a], point)])
        if (gap < least) least = gap;
    }
    return least;
  }

  /** Where a ray from the middle of the whole tool last crosses the edge. */
  edgeAt(degrees: number): Point {
    const angle = (degrees * Math.PI) / 180;
    const [centre, ahead] = [
      [0, 0],
      [Math.cos(angle), Math.sin(angle)],
    ];
    this.mirrored.forEach((mirrored, axis) => {
      const values = this.tool.nodes.map((node) => node[axis]);
      const middle = (values.reduce((a, b) => Math.min(a, b)) + values.reduce((a, b) => Math.max(a, b))) / 2;
      if (!mirrored) centre[axis] = middle;
      else if (ahead[axis] * this.edge.flat().reduce((sum, point) => sum + point[axis], 0) < 0) ahead[axis] *= -1;
    });
    const beside = ([x, y]: Point): number => ahead[0] * (y - centre[1]) - ahead[1] * (x - centre[0]);
    const along = ([x, y]: Point): number => ahead[0] * (x - centre[0]) + ahead[1] * (y - centre[1]);
    const crossings = this.edge.flatMap((run) =>
      run.slice(1).flatMap((end, k) => {
        const share = beside(run[k]) / (beside(run[k]) - beside(end));
        const [from, to] = [k === 0 ? -GRAZING : 0, k === run.length - 2 ? 1 + GRAZING : 1];
        return share >= from && share <= to ? [between(run[k], end, share)] : [];
      }),
    );
    const outermost = crossings.sort((a, b) => along(b) - along(a))[0];
    if (outermost && along(outermost) > 0) return outermost;
    throw new RunError(`The sheet has no edge at ${degrees} degrees from the middle of '${this.tool.name}'.`);
  }
}

/** No point of a triangle is nearer than this. */
function outsideBox([x, y]: Point, a: Point, b: Point, c: Point): number {
  const [left, right] = [Math.min(a[0], b[0], c[0]), Math.max(a[0], b[0], c[0])];
  return Math.max(left - x, x - right, Math.min(a[1], b[1], c[1]) - y, y - Math.max(a[1], b[1], c[1]));
}

const common = {
  parameters: [{ name: 'tool', type: 'tool' }],
  onRequest: true,
  // Its error is that of the draw-in, which does not vanish with the flange.
  leastScale: ({ model }) => 10 * model.sheet.parts[0].material.thickness,
  ripple: 0.01,
} satisfies Partial<Measure>;

const roundThePart = (sense: 'least' | 'largest', pick: (a: number, b: number) => number): Measure => ({
  ...common,
  description: `The ${sense} distance from the sheet's edge to the tool, seen from above.`,
  evaluate(result, [tool]) {
    const flange = new Flange(result, tool);
    return flange.edge.flatMap((run) => run.map((point) => flange.widthAt(point))).reduce((a, b) => pick(a, b));
  },
});

export const FLANGE = {
  flange_width: {
    ...common,
    description: "The distance from the sheet's edge to the tool, seen from above, at an angle in degrees from x.",
    parameters: [...common.parameters, { name: 'angle', type: 'number' }],
    evaluate(result, [tool, degrees]) {
      const flange = new Flange(result, tool);
      return flange.widthAt(flange.edgeAt(Number(degrees)));
    },
  },
  min_flange_width: roundThePart('least', Math.min),
  max_flange_width: roundThePart('largest', Math.max),
} satisfies Record<string, Measure>;
