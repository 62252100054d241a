// Finds every region of failure that matters: a search from the medians for each cut set, and further searches from
// probes all round that the points found so far do not explain.
import { dot, norm, scaled, squaredDistance, vectorOf, type Vector } from '../../../../src/maths/dense.js';
import { unexploredPoints } from '../../designs/normal-points.js';
import type { GradientSetup } from '../../gradients/settings.js';
import type { Analysis } from '../analysis.js';
import { combined, cutSetsOf, dualOf, type ModeTree } from '../modes.js';
import { MarginGradients, type MarginPoint } from './margin-gradients.js';
import { nearestPoint, type NearestPoint } from './nearest-point.js';
import { holdsAt } from './planes.js';

export interface DesignPoints {
  /** The nearest first. */
  points: NearestPoint[];
  /** The median part fails, so the points are the nearest good ones. */
  reversed: boolean;
  /** Whether the budget ended the search. */
  exhausted: boolean;
  /** Probes that gave no answer, where the points' planes expect a good part. */
  unanswered: Vector[];
}

/** Points nearer to each other than this are one. Near the medians, such a step would turn a point right round. */
const samePointOf = (u: Vector): number => Math.min(Math.max(norm(u), 0.02), 0.5);
const FURTHER = {
  formulas: { probes: 32, searches: 40, nearMisses: 3 },
  model: { probes: 8, searches: 4, nearMisses: 0 },
};

/** A plane beyond this distance has under a hundredth of the probability of one at `beta`. */
const reachOf = (beta: number): number => Math.sqrt(beta ** 2 + 9);

/** The found points' opposites and mirror images, the axes, and the widest gaps between them. */
function probeDirections(points: NearestPoint[], { state, generator, costly }: Analysis): Vector[] {
  const { dimension } = state;
  const axes = Array.from({ length: 2 * dimension }, (_, k) =>
    vectorOf(dimension, (axis) => (axis === k >> 1 ? 1 - 2 * (k & 1) : 0)),
  );
  const nearest = points
    .slice(0, 1)
    .map(({ u }) => u)
    .filter((u) => norm(u) > 0);
  const mirrored = nearest.flatMap((u) =>
    [...u.keys()].filter((axis) => Math.abs(u[axis]) > 0.3 * norm(u)).map((axis) => u.with(axis, -u[axis])),
  );
  const chosen = [...nearest.map((u) => scaled(u, -1)), ...mirrored, ...axes].map((u) => scaled(u, 1 / norm(u)));
  const more = Math.min((costly ? FURTHER.model : FURTHER.formulas).probes, Math.floor(state.remaining / 8));
  return [...chosen, ...unexploredPoints(more, 1, chosen, generator)];
}

class DesignPointSearch {
  readonly points: NearestPoint[] = [];
  readonly unanswered: Vector[] = [];

  constructor(
    private readonly analysis: Analysis,
    private readonly margins: MarginGradients,
    private readonly tree: ModeTree,
  ) {}

  async searchFrom(start: MarginPoint, set: number[]): Promise<boolean> {
    // Another cut set's point has other planes, however near it lies.
    const own = this.points.filter(
      ({ planes, converged }) => converged && `${planes.map(({ mode }) => mode)}` === `${set}`,
    );
    const known = (u: Vector): boolean => own.some((point) => squaredDistance(point.u, u) < samePointOf(point.u) ** 2);
    const found = await nearestPoint({ margins: this.margins, costly: this.analysis.costly, known }, start, set);
    if (!found || known(found.u)) return false;
    this.points.push(found);
    this.points.sort((a, b) => Number(b.converged) - Number(a.converged) || norm(a.u) - norm(b.u));
    return found.converged;
  }

  /** Probes that fail are all searched from. Of those that only come near to failing, a few are. */
  async searchFurther(): Promise<void> {
    const { state, costly } = this.analysis;
    const radius = reachOf(this.points[0]?.converged ? norm(this.points[0].u) : 4);
    const directions = probeDirections(this.points, this.analysis);
    if (!this.margins.affords(directions.length)) return;
    const trials = await state.evaluate(directions.map((each) => scaled(each, radius)));
    this.unanswered.push(...trials.filter(({ modes }) => !modes).map(({ u }) => u));
    const probes = trials
      .flatMap(({ u, modes }) => (modes ? [{ u, modes: scaled(modes, this.margins.sign) }] : []))
      .map((probe) => ({ ...probe, margin: combined(this.tree, probe.modes) }))
      .sort((a, b) => a.margin - b.margin);
    const tried: Vector[] = [];
    let { searches, nearMisses } = costly ? FURTHER.model : FURTHER.formulas;
    for (const { u, modes, margin } of probes) {
      if (this.explains(u, margin) || tried.some((other) => dot(other, u) > 0.9 * radius ** 2)) continue;
      if (searches-- === 0 || (margin > 0 && nearMisses <= 0 && this.points[0]?.converged)) return;
      tried.push(u);
      const worst = (set: number[]): number => Math.max(...set.map((mode) => modes[mode]));
      const set = cutSetsOf(this.tree).reduce((a, b) => (worst(b) < worst(a) ? b : a));
      const start = await this.margins.at(u);
      if (!(start && (await this.searchFrom(start, set))) && margin > 0) nearMisses--;
    }
  }

  /** Whether a known point's tangent planes leave the probe's margin no surprise. */
  private explains(u: Vector, margin: number): boolean {
    return this.points.some(({ planes, converged }) => {
      const expected = Math.max(
        ...planes.map(({ normal, distance, gradientNorm }) => gradientNorm * (distance - dot(normal, u))),
      );
      return converged && (expected <= 0 || margin > 0.7 * expected);
    });
  }
}

export async function findDesignPoints(analysis: Analysis, setup: GradientSetup): Promise<DesignPoints> {
  const { state } = analysis;
  const margins = new MarginGradients(state, setup, setup.method === 'fdm' ? analysis.guide : undefined);
  const origin = await margins.at(new Float64Array(state.dimension));
  const reversed = origin !== undefined && combined(state.tree, origin.modes) < 0;
  if (reversed) margins.sign = -1;
  const tree = reversed ? dualOf(state.tree) : state.tree;
  const search = new DesignPointSearch(analysis, margins, tree);
  if (origin) for (const set of cutSetsOf(tree)) await search.searchFrom(origin, set);
  await search.searchFurther();
  const [first] = search.points;
  const points = first?.converged
    ? search.points.filter(({ u, converged }) => converged && norm(u) <= reachOf(norm(first.u)) + 0.5)
    : search.points.slice(0, 1);
  const isBeyond = (u: Vector): boolean => points.some(({ planes }) => holdsAt(planes, u));
  const unanswered = search.unanswered.filter((u) => isBeyond(u) === reversed);
  return { points, reversed, exhausted: margins.exhausted, unanswered };
}
