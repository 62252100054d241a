import { addScaled, dot, norm, scaled, vectorOf, type Vector } from '../../../src/maths/dense.js';
import type { Distribution } from '../../plan/distributions/distribution.js';

/** The values at `x` of a variable's orthonormal polynomials, from degree 0 up. */
export type Polynomials = (x: number) => Vector;

const RULE = { step: 0.02, reach: 12 };
const NODES = vectorOf((2 * RULE.reach) / RULE.step + 1, (k) => k * RULE.step - RULE.reach);

/** By Stieltjes's recurrence. They are polynomials of the variable itself, or else of its standard normal image. */
export function orthonormal(distribution: Distribution, degree: number, ofImage: boolean): Polynomials {
  const { mean, std, fromNormal, toNormal } = distribution;
  const standard = (x: number): number => (ofImage ? Math.min(Math.max(toNormal(x), -8), 8) : (x - mean) / std);
  const nodes = ofImage ? NODES : NODES.map((u) => standard(fromNormal(u)));
  const roots = NODES.map((u) => Math.exp(-0.25 * u * u));
  const steps: { shift: number; size: number }[] = [];
  for (let [before, now] = [scaled(roots, 0), scaled(roots, 1 / norm(roots))]; steps.length < degree;) {
    const raised = now.map((value, k) => value * nodes[k]);
    const shift = dot(raised, now);
    const next = addScaled(addScaled(raised, -shift, now), -(steps.at(-1)?.size ?? 0), before);
    steps.push({ shift, size: norm(next) });
    [before, now] = [now, scaled(next, 1 / norm(next))];
  }
  return (x) => {
    const [t, values] = [standard(x), new Float64Array(degree + 1).fill(1)];
    steps.forEach(({ shift, size }, k) => {
      values[k + 1] = ((t - shift) * values[k] - (k > 0 ? steps[k - 1].size * values[k - 1] : 0)) / size;
    });
    return values;
  };
}
