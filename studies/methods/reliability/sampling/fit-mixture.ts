// Fits a mixture to points of failure by expectation and maximisation, adding bells while they pay for themselves.
import { dot, meanOf, squaredDistance, sumOf, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { resampled } from '../../designs/normal-points.js';
import { Bell, Mixture, type Share } from './mixture.js';

const MOST = { points: 400, bells: 40, fruitless: 3 };
const ITERATIONS = 3;
const NEGLIGIBLE = 1e-4;
/** Below a variance of a half, the weights' own variance can be infinite. */
const LEAST_VARIANCE = { along: 0.8, across: 0.7 };

/** `worth` is how many independent points one of these stands for. */
function bellOf(points: readonly Vector[], belonging: Vector, worth: number): Share {
  const dimension = points[0].length;
  const share = belonging.reduce((sum, each) => sum + each, 1e-300);
  const mean = new Float64Array(dimension);
  points.forEach((u, i) => {
    if (belonging[i] > NEGLIGIBLE)
      for (let axis = 0; axis < dimension; axis++) mean[axis] += (belonging[i] / share) * u[axis];
  });
  // In many dimensions, shifts that are only chance would add up and ruin the weights.
  const centre = mean.map((shift) => shift * Math.max(1 - 1 / (Math.max(share * worth, 4) * shift ** 2), 0));
  const unit = new Bell(centre);
  let [along, across] = [1, dimension - 1];
  points.forEach((u, i) => {
    if (belonging[i] <= NEGLIGIBLE) return;
    const offsets = unit.offsets(u);
    along += belonging[i] * offsets[0];
    across += belonging[i] * offsets[1];
  });
  const alongVariance = Math.max(along / (share + 1), LEAST_VARIANCE.along);
  const acrossVariance = Math.max(across / (share + 1) / Math.max(dimension - 1, 1), LEAST_VARIANCE.across);
  return { bell: new Bell(centre, Math.sqrt(alongVariance), Math.sqrt(acrossVariance)), share };
}

function improved(start: Mixture, points: readonly Vector[], worth: number): Mixture {
  let mixture = start;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const belonging = mixture.parts.map(() => new Float64Array(points.length));
    const { parts } = mixture;
    for (let i = 0; i < points.length; i++) {
      const squared = dot(points[i], points[i]);
      let total = 0;
      for (let k = 0; k < parts.length; k++) {
        total += belonging[k][i] =
          parts[k].share * Math.exp(parts[k].bell.logDensity(points[i], squared) + 0.5 * squared);
      }
      for (let k = 0; k < parts.length; k++) belonging[k][i] /= total || 1;
    }
    mixture = new Mixture(belonging.map((each) => bellOf(points, each, worth)));
  }
  return mixture;
}

/** In many dimensions a single point is too far from all the others to start a bell, so its neighbours join in. */
function bellAround(seed: Vector, points: readonly Vector[], mostShare: number, worth: number): Bell {
  const distances = Float64Array.from(points, (u) => squaredDistance(u, seed));
  const reach = distances.toSorted()[Math.floor(Math.min(seed.length ** 2 / 4, mostShare * points.length))];
  const neighbours = distances.map((distance) => Number(distance <= reach));
  return new Bell(bellOf(points, neighbours, worth).bell.centre);
}

/** Takes points that follow the density of failed parts, and how many independent ones they are worth. */
export function fitMixture(points: readonly Vector[], effective: number): Mixture {
  const worth = Math.min(effective / points.length, 1);
  const priceOfBell = (points[0].length + 3) / (worth * points.length);
  let mixture = new Mixture([bellOf(points, new Float64Array(points.length).fill(1), worth)]);
  // Each centre needs about as many points as it has coordinates.
  const most = Math.min(Math.max((worth * points.length) / points[0].length, 2), MOST.bells);
  let best = { mixture, cost: Infinity };
  for (let fruitless = 0, bells = 1; bells <= most; bells++) {
    const weights = points.map((u) => mixture.weight(u));
    const cost = meanOf(weights.map(Math.log)) + priceOfBell * bells;
    if (cost < best.cost) [best, fruitless] = [{ mixture, cost }, 0];
    else if (++fruitless === MOST.fruitless) break;
    const worst = bellAround(points[weights.indexOf(Math.max(...weights))], points, 1 / (bells + 1), worth);
    mixture = improved(new Mixture([...mixture.parts, { bell: worst, share: 1 / bells }]), points, worth);
  }
  // Small regions get more than their share, which is only roughly known.
  return new Mixture(best.mixture.parts.map(({ bell, share }) => ({ bell, share: share ** 0.7 })));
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
