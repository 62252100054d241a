import { addScaled, dot, norm, scaled, type Vector } from '../../../../src/maths/dense.js';
import type { Generator } from '../../../../src/maths/generator.js';
import { normalCdf, normalHazard, normalQuantile } from '../../../../src/maths/standard-normal.js';
import { normalPoint } from '../../designs/normal-points.js';
import { stepBeyond, type Plane } from './nearest-point.js';

/** Each is the intersection of its planes' half-spaces. */
type Regions = readonly { planes: Plane[] }[];

const SAMPLES = 20_000;

export const holdsAt = (planes: Plane[], u: Vector): boolean =>
  planes.every(({ normal, distance }) => dot(normal, u) >= distance);

/** The half-space that touches an intersection of half-spaces at its nearest point. */
export function enclosing(planes: Plane[]): Pick<Plane, 'normal' | 'distance'> {
  if (planes.length === 1) return planes[0];
  const { step } = stepBeyond(new Float64Array(planes[0].normal.length), planes, (v) => v);
  const distance = norm(step);
  return distance > 0 ? { normal: scaled(step, 1 / distance), distance } : planes[0];
}

/**
 * Roughly, the share of each region that lies outside the earlier one that covers most of it. Unlike a sample it is
 * smooth, and as in Hunter's bound, the overlaps that it leaves out are on the safe side.
 */
export function ownShares(regions: Regions): number[] {
  const halves = regions.map(({ planes }) => enclosing(planes));
  return halves.map(({ normal, distance }, k) => {
    // The region's depths are taken as normal, with their true mean and variance.
    const mean = normalHazard(distance);
    const variance = 1 - mean * (mean - distance);
    const outside = halves.slice(0, k).map((other) => {
      const cosine = dot(normal, other.normal);
      return normalCdf((other.distance - cosine * mean) / Math.sqrt(1 - cosine ** 2 * (1 - variance)));
    });
    return Math.min(...outside, 1);
  });
}

/**
 * Each region's part of the probability of a union of intersections of half-spaces. Where there is no closed form, it
 * samples the enclosing half-spaces and shares out the overlaps (Owen, Maximov and Chertkov, 2019).
 */
export function regionProbabilities(regions: Regions, generator: Generator): number[] {
  return regions.map(({ planes }) => {
    const { normal, distance } = enclosing(planes);
    const tail = normalCdf(-distance);
    if (!(tail > 0) || (regions.length === 1 && planes.length === 1)) return tail || 0;
    let sum = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const free = normalPoint(normal.length, generator);
      const u = addScaled(free, -normalQuantile((tail * (sample + 0.5)) / SAMPLES) - dot(free, normal), normal);
      if (holdsAt(planes, u)) sum += 1 / regions.filter((region) => holdsAt(region.planes, u)).length;
    }
    return (tail * sum) / SAMPLES;
  });
}
