import type { Generator } from '../../designs/generator.js';
import { normalQuantile } from '../../distributions/normal-quantile.js';
import { normalCdf } from '../../distributions/standard-normal.js';
import { along, dot, norm, scaled } from '../../surrogates/dense.js';
import { normalPoint } from '../sampling/normal-points.js';
import { stepBeyond, type Plane } from './nearest-point.js';

const SAMPLES = 20_000;

/** The half-space that touches an intersection of half-spaces at its nearest point. */
export function enclosing(planes: Plane[]): Pick<Plane, 'normal' | 'distance'> {
  if (planes.length === 1) return planes[0];
  const { step } = stepBeyond(new Float64Array(planes[0].normal.length), planes, (v) => v);
  const distance = norm(step);
  return distance > 0 ? { normal: scaled(step, 1 / distance), distance } : planes[0];
}

/**
 * Each region's part of the probability of a union of intersections of half-spaces. Where there is no closed form, it
 * samples the enclosing half-spaces and shares out the overlaps (Owen, Maximov and Chertkov, 2019).
 */
export function regionProbabilities(regions: Plane[][], generator: Generator): number[] {
  return regions.map((planes) => {
    const { normal, distance } = enclosing(planes);
    const tail = normalCdf(-distance);
    if (!(tail > 0) || regions.flat().length === 1) return tail || 0;
    let sum = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const free = normalPoint(normal.length, generator);
      const u = along(free, -normalQuantile((tail * (sample + 0.5)) / SAMPLES) - dot(free, normal), normal);
      const holds = (region: Plane[]): boolean => region.every((plane) => dot(plane.normal, u) >= plane.distance);
      if (holds(planes)) sum += 1 / regions.filter(holds).length;
    }
    return (tail * sum) / SAMPLES;
  });
}
