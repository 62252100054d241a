// Fits a Gaussian mixture to points of failure by expectation-maximization (Dempster, Laird and Rubin, 1977). It adds
// components while they raise the likelihood by more than a penalty for their parameters.
import { dot, meanOf, squaredDistance, sumOf, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { resampled } from '../../designs/normal-points.js';
import { Gaussian, Mixture, type Component } from './mixture.js';

const MOST = { points: 400, components: 40, fruitless: 3 };
const ITERATIONS = 3;
const NEGLIGIBLE = 1e-4;
/** Below a variance of a half, the weights' own variance can be infinite. */
const LEAST_VARIANCE = { along: 0.8, across: 0.7 };

/** `efficiency` is how many independent points one of these stands for. */
function componentOf(points: readonly Vector[], responsibilities: Vector, efficiency: number): Component {
  const dimension = points[0].length;
  const share = responsibilities.reduce((sum, each) => sum + each, 1e-300);
  const mean = new Float64Array(dimension);
  points.forEach((u, i) => {
    if (responsibilities[i] > NEGLIGIBLE)
      for (let axis = 0; axis < dimension; axis++) mean[axis] += (responsibilities[i] / share) * u[axis];
  });
  // In many dimensions, shifts that are only chance would add up and ruin the weights.
  const centre = mean.map((shift) => shift * Math.max(1 - 1 / (Math.max(share * efficiency, 4) * shift ** 2), 0));
  const unit = new Gaussian(centre);
  let [along, across] = [1, dimension - 1];
  points.forEach((u, i) => {
    if (responsibilities[i] <= NEGLIGIBLE) return;
    const offsets = unit.offsets(u);
    along += responsibilities[i] * offsets[0];
    across += responsibilities[i] * offsets[1];
  });
  const alongVariance = Math.max(along / (share + 1), LEAST_VARIANCE.along);
  const acrossVariance = Math.max(across / (share + 1) / Math.max(dimension - 1, 1), LEAST_VARIANCE.across);
  return { gaussian: new Gaussian(centre, Math.sqrt(alongVariance), Math.sqrt(acrossVariance)), share };
}

function improved(start: Mixture, points: readonly Vector[], efficiency: number): Mixture {
  let mixture = start;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const responsibilities = mixture.components.map(() => new Float64Array(points.length));
    const { components } = mixture;
    for (let i = 0; i < points.length; i++) {
      const squared = dot(points[i], points[i]);
      let total = 0;
      for (let k = 0; k < components.length; k++) {
        total += responsibilities[k][i] =
          components[k].share * Math.exp(components[k].gaussian.logDensity(points[i], squared) + 0.5 * squared);
      }
      for (let k = 0; k < components.length; k++) responsibilities[k][i] /= total || 1;
    }
    mixture = new Mixture(responsibilities.map((each) => componentOf(points, each, efficiency)));
  }
  return mixture;
}

/** In many dimensions a single point is too far from all the others to start a component, so its neighbours join in. */
function gaussianAround(seed: Vector, points: readonly Vector[], mostShare: number, efficiency: number): Gaussian {
  const distances = Float64Array.from(points, (u) => squaredDistance(u, seed));
  const reach = distances.toSorted()[Math.floor(Math.min(seed.length ** 2 / 4, mostShare * points.length))];
  const neighbours = distances.map((distance) => Number(distance <= reach));
  return new Gaussian(componentOf(points, neighbours, efficiency).gaussian.centre);
}

/** Takes points that follow the density of failed parts, and how many independent ones they are worth. */
function fitMixture(points: readonly Vector[], effective: number): Mixture {
  const efficiency = Math.min(effective / points.length, 1);
  const penaltyPerComponent = (points[0].length + 3) / (efficiency * points.length);
  let mixture = new Mixture([componentOf(points, new Float64Array(points.length).fill(1), efficiency)]);
  // Each centre needs about as many points as it has coordinates.
  const most = Math.min(Math.max((efficiency * points.length) / points[0].length, 2), MOST.components);
  let best = { mixture, cost: Infinity };
  for (let fruitless = 0, components = 1; components <= most; components++) {
    const weights = points.map((u) => mixture.weight(u));
    const cost = meanOf(weights.map(Math.log)) + penaltyPerComponent * components;
    if (cost < best.cost) [best, fruitless] = [{ mixture, cost }, 0];
    else if (++fruitless === MOST.fruitless) break;
    const worst = points[weights.indexOf(Math.max(...weights))];
    const added = { gaussian: gaussianAround(worst, points, 1 / (components + 1), efficiency), share: 1 / components };
    mixture = improved(new Mixture([...mixture.components, added]), points, efficiency);
  }
  // Small regions get more than their share, which is only roughly known.
  return new Mixture(best.mixture.components.map(({ gaussian, share }) => ({ gaussian, share: share ** 0.7 })));
}

function effectiveCount(weights: readonly number[]): number {
  const total = sumOf(weights);
  return total > 0 ? 1 / weights.reduce((sum, weight) => sum + (weight / total) ** 2, 0) : 0;
}

/** Weights so uneven that a few points would make the fit are evened out first. */
export function fitWeighted(points: readonly Vector[], weights: readonly number[], generator: Generator): Mixture {
  const wanted = Math.min(points.length / 2, 8 * points[0].length);
  let evened = weights;
  for (let power = 0.8; effectiveCount(evened) < wanted; power *= 0.8)
    evened = weights.map((weight) => weight ** power);
  const drawn = resampled(evened, MOST.points, generator).map((index) => points[index]);
  return fitMixture(drawn, effectiveCount(evened));
}

/** Fits the points of Markov chains, of which about four are worth an independent one. */
export function fitChained(points: readonly Vector[]): Mixture {
  const stride = Math.ceil(points.length / MOST.points);
  const thinned = points.filter((_, index) => index % stride === 0);
  return fitMixture(thinned, points.length / 4);
}
