// Methods that rest on design points u*, the points of failure nearest the origin, at a distance beta = |u*|:
//   form        pf = Phi(-beta), from the tangent plane at u* (Hasofer and Lind, 1974).
//   sorm        The same, corrected for the principal curvatures there (Hohenbichler and Rackwitz, 1988).
//   importance  Importance sampling that starts from a unit Gaussian round each u*.
//   mean-value  beta = g / std(g), with g linear about the means and each variable normal (Cornell, 1969).
// All need gradients. Only `importance` gives an interval; the others are wrong where the limit state is strongly
// curved.
import { RunError } from '../../../../src/errors.js';
import { norm, productOf, scaled, sumOf, transposed } from '../../../../src/maths/dense.js';
import { normalCdf } from '../../../../src/maths/standard-normal.js';
import { legible } from '../../../../src/text/wording.js';
import { RandomSpace } from '../../../plan/variables/variables.js';
import type { GradientSetup } from '../../gradients/settings.js';
import { byName } from '../../method.js';
import { limitStateMethod, outOfBudget, type Analysis, type MethodParts } from '../analysis.js';
import type { DesignPoint, Estimate, ReliabilityMethod } from '../method.js';
import { cutSetsOf } from '../modes.js';
import {
  adaptiveImportanceSampling,
  importanceSampling,
  samplingCap,
  type Proposal,
} from '../sampling/importance-sampling.js';
import { Gaussian, Mixture } from '../sampling/mixture.js';
import { curvatureFactor, LocalSurface } from './curvature.js';
import { findDesignPoints, type DesignPoints } from './design-points.js';
import { MarginGradients } from './margin-gradients.js';
import { planesAt, type NearestPoint } from './nearest-point.js';
import { enclosing, regionProbabilities } from './planes.js';

/** Factors on `pf`: by the check, that earn a warning and that end the trust; and the most that curvatures may give. */
const ERROR_FACTOR = { warned: 1.3, refused: 3, correction: 10 };
const SAMPLE_INSTEAD = 'use importance or active-learning';

function describePoints(space: RandomSpace, points: NearestPoint[], reversed = false): DesignPoint[] {
  return points.map(({ u, margin, planes, converged }) => {
    const { values } = space.points(transposed([u]));
    const { normal, distance } = enclosing(planes);
    const weights = space.importanceOf(normal);
    return {
      beta: reversed ? -distance : distance,
      variables: byName(space.names, (name) => values.get(name)![0]),
      u: byName(space.names, (name, axis) => space.distributions[axis].toNormal(values.get(name)![0])),
      importance: byName(space.names, (_, axis) => weights[axis]),
      margin: reversed ? -margin : margin,
      on_limit_state: converged,
    };
  });
}

/** Cut sets that share a mode may share their design point too. Each counts towards `pf`, but one is listed. */
function distinct(points: DesignPoint[]): DesignPoint[] {
  const near = (a: Record<string, number>, b: Record<string, number>): boolean =>
    Object.keys(a).every((name) => Math.abs(a[name] - b[name]) < 0.01);
  return points.filter(
    (point, k) =>
      !points.slice(0, k).some(({ u, importance }) => near(u, point.u) && near(importance, point.importance)),
  );
}

/** Without a design point there is nothing to approximate, so the answer comes from sampling. */
async function sampleInstead(analysis: Analysis, why: string): Promise<Estimate> {
  analysis.warn(`${why}, so this estimate is by adaptive importance sampling.`);
  return { ...(await adaptiveImportanceSampling(analysis)), design_points: [] };
}

/** One design point's region of failure. */
interface Region {
  /** Its probability: by its planes, as the method gives it, and by the check. */
  flat: number;
  given: number;
  checked: number;
  curvatures?: number[];
  /** Why the approximation cannot be trusted here. */
  flaw?: string;
}

async function regionOf(
  analysis: Analysis,
  surface: LocalSurface,
  flat: number,
  secondOrder: boolean,
): Promise<Region> {
  const curvatures = secondOrder ? await surface.curvatures(analysis.costly) : undefined;
  const wide = await surface.wideFactor();
  const factor = productOf((curvatures ?? []).map((curvature) => curvatureFactor(surface.beta, curvature)));
  const region = { flat, given: factor < Infinity ? flat * factor : flat, checked: flat * (wide ?? 1), curvatures };
  if (wide === undefined || (secondOrder && !curvatures)) {
    return { ...region, flaw: 'Failed evaluations or max_evaluations left the curvature at a design point unknown' };
  }
  if (!(factor < ERROR_FACTOR.correction && factor > 1 / ERROR_FACTOR.correction)) {
    return { ...region, flaw: 'The limit state is too strongly curved for a second-order formula' };
  }
  return (await surface.isDeep())
    ? region
    : { ...region, flaw: 'The region of failure ends soon behind its design point' };
}

function statusOf(analysis: Analysis, found: DesignPoints, regions: Region[], ratio: number): string {
  if (found.exhausted) return outOfBudget(analysis, 'before the search for design points was complete');
  const largest = Math.max(...regions.map(({ flat }) => flat));
  const flaw = found.points[0].converged
    ? regions.find(({ flaw, flat }) => flaw && flat > largest / 10)?.flaw
    : 'The search stopped away from the limit state';
  const factor = Math.max(ratio, 1 / ratio);
  if (flaw || !(factor < Infinity)) {
    analysis.warn(`${flaw ?? 'The limit state is strongly curved'}, so this pf may be far off; ${SAMPLE_INSTEAD}.`);
    return 'not_converged';
  }
  if (factor > ERROR_FACTOR.warned) {
    const way = ratio > 1 ? 'low' : 'high';
    analysis.warn(
      `The limit state is curved, and this pf may be too ${way} by a factor of ${legible(factor, 2)}; ${SAMPLE_INSTEAD}.`,
    );
  }
  return factor > ERROR_FACTOR.refused ? 'not_converged' : 'converged';
}

/** Failed evaluations are failed parts, but have no margin to search on. Gives whether they may outweigh the rest. */
async function leavesOutFailedRuns({ state, warn }: Analysis, { points, unanswered }: DesignPoints): Promise<boolean> {
  if (unanswered.length === 0) return false;
  const nearer = unanswered.slice(0, state.remaining).map((u) => scaled(u, norm(points[0].u) / norm(u)));
  const asNear = (await state.evaluate(nearer)).some(({ modes }) => !modes);
  const where = asNear
    ? 'as near to the medians as the design point, so this pf may be far too low'
    : 'further out than the design point';
  warn(`This pf leaves out the parts whose evaluation fails. Some lie ${where}; ${SAMPLE_INSTEAD} to count them.`);
  return asNear;
}

async function approximate(analysis: Analysis, setup: GradientSetup, secondOrder: boolean): Promise<Estimate> {
  const { state, generator } = analysis;
  const found = await findDesignPoints(analysis, setup);
  if (found.points.length === 0) {
    const { status, ...estimate } = await sampleInstead(analysis, 'No design point was found');
    return { ...estimate, status: status === 'max_evaluations' ? status : 'not_converged' };
  }
  const flats = regionProbabilities(found.points, generator);
  const regions: Region[] = [];
  for (const [k, point] of found.points.entries()) {
    const flat = flats[k];
    const smooth = point.converged && point.planes.length === 1;
    const surface = new LocalSurface(state, point, found.reversed ? -1 : 1);
    regions.push(smooth ? await regionOf(analysis, surface, flat, secondOrder) : { flat, given: flat, checked: flat });
  }
  const pfBy = (key: 'flat' | 'given' | 'checked'): number => {
    const total = Math.min(sumOf(regions.map((region) => region[key])), 1);
    return found.reversed ? 1 - total : total;
  };
  const pf = pfBy('given');
  const status = statusOf(analysis, found, regions, pfBy('checked') / pf);
  const incomplete = status === 'converged' && (await leavesOutFailedRuns(analysis, found));
  return {
    status: incomplete ? 'not_converged' : status,
    pf,
    pf_excluding_failed: pf,
    ...(secondOrder && { pf_form: pfBy('flat') }),
    design_points: distinct(
      describePoints(state.space, found.points, found.reversed).map((point, k) => ({
        ...point,
        curvatures: regions[k].curvatures,
      })),
    ),
  };
}

export function proposalAround(points: readonly NearestPoint[]): Proposal {
  const tails = points.map(({ u }) => normalCdf(-norm(u)));
  const mixture = new Mixture(points.map(({ u }, k) => ({ gaussian: new Gaussian(u), share: tails[k] ** 0.7 })));
  return { mixture, pf: Math.min(sumOf(tails), 0.5) };
}

export async function sampleDesignPoints(analysis: Analysis, setup: GradientSetup): Promise<Estimate> {
  const { state } = analysis;
  const found = await findDesignPoints({ ...analysis, state: state.within(Math.ceil(state.remaining / 2)) }, setup);
  const design_points = distinct(describePoints(state.space, found.points, found.reversed));
  if (found.points.length === 0) return sampleInstead(analysis, 'No design point was found');
  if (found.reversed) return { ...(await sampleInstead(analysis, 'The median part fails')), design_points };
  const estimate = await importanceSampling(analysis, proposalAround(found.points));
  if (!found.exhausted || estimate.status === 'max_evaluations') return { ...estimate, design_points };
  return { ...estimate, design_points, status: outOfBudget(analysis, 'and may have missed a design point') };
}

async function linearize({ state, generator, warn }: Analysis, setup: GradientSetup): Promise<Estimate> {
  const means = await new MarginGradients(state, setup).at(new Float64Array(state.dimension));
  const gradients = await means?.gradients();
  if (!means || !gradients) throw new RunError('An evaluation at or beside the means failed; use a sampling method.');
  const regions = cutSetsOf(state.tree).map((set) => ({ planes: planesAt(means, gradients, set) }));
  if (regions.some(({ planes }) => planes.some(({ gradientNorm }) => !(gradientNorm > 0)))) {
    throw new RunError('The margin has no slope at the means, so mean-value can say nothing; use another method.');
  }
  warn('mean-value takes the margin as linear and normal. In the tails it can be wrong by orders of magnitude.');
  const pf = Math.min(sumOf(regionProbabilities(regions, generator)), 1);
  const points = regions
    .map(({ planes }) => ({ ...enclosing(planes), planes }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ normal, distance, planes }) => ({ u: scaled(normal, distance), margin: 0, planes, converged: false }));
  return { status: 'completed', pf, pf_excluding_failed: pf, design_points: describePoints(state.space, points) };
}

/** Enough for one gradient by central differences. */
const least = (dimension: number): number => 2 * dimension + 2;

function withGradients(
  parts: Omit<MethodParts, 'run' | 'least'>,
  run: (analysis: Analysis, setup: GradientSetup) => Promise<Estimate>,
): ReliabilityMethod {
  return (problem) => {
    const setup = problem.gradients();
    return limitStateMethod({ ...parts, least, run: (analysis) => run(analysis, setup) })(problem);
  };
}

const searchCap: MethodParts['cap'] = ({ costly, space }) => (costly ? 100 * (space.dimension + 2) : 1e6);

export const form = withGradients({ cap: searchCap, guided: true }, (analysis, setup) =>
  approximate(analysis, setup, false),
);
export const sorm = withGradients({ cap: searchCap, guided: true }, (analysis, setup) =>
  approximate(analysis, setup, true),
);
export const importance = withGradients({ cap: samplingCap, takesSamples: true, guided: true }, sampleDesignPoints);

export const meanValue: ReliabilityMethod = (problem) => {
  const cap = least(problem.space.dimension);
  const space = problem.budget >= cap ? RandomSpace.ofMoments(problem.variables) : problem.space;
  return withGradients({ cap: () => cap }, linearize)({ ...problem, space });
};
