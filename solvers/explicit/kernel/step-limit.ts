// The time step that the elements allow in their current shape. Central differences are stable below 2 / the highest
// frequency, and none of the mesh exceeds its elements' own (Irons and Treharne's bound).
import { choose, leastOfLanes, max, min, splat, sqrt } from '../../backend/kernel/lanes';
import { at } from '../../backend/kernel/structs';
import { oppositeEdge } from './element';
import { Part } from './part';

/** The step stays this far below the bound, which leaves room for the contact springs. */
const MAX_SHARE_OF_BOUND: f64 = 0.92;
/** Bounds the highest bending frequency squared, over (c t p1)^2 / 12. That is 4 in a beam, and up to 7.7 in a plate. */
const BENDING_FACTOR: f64 = 9;

@unmanaged
export class StepSurvey {
  /** DTSCAL times the time that sound needs to cross the least altitude, but safely under the bound. */
  step: f64;
  /** 2 / the highest frequency of any one element, which no frequency of the mesh exceeds. */
  bound: f64;
}

/** Fills the `limits` of blocks `from` up to `to`, and lowers `survey` to them. */
export function surveySteps(part: Part, from: i32, to: i32, stepScale: f64, survey: StepSurvey): void {
  const poisson = part.d12 / part.d11;
  const soundSpeed = splat(Math.sqrt(part.soundSpeed2));
  const bending = splat(part.layerCount > 1 ? BENDING_FACTOR / 12 : 0);
  let leastStep = splat(survey.step),
    leastBound = splat(survey.bound);
  for (let k = from; k < to; k++) {
    const block = at(part.blocks, k);
    const limit = at(part.limits, k);
    const a11 = block.a11,
      a22 = block.a22,
      a00 = oppositeEdge(a11, block.a12, a22);
    const perDoubleArea = block.perDoubleArea;
    const scale = perDoubleArea * perDoubleArea;
    // The principal values p1, p2 of the sum of b_k (x) b_k are mean +- spread, and their product is 3 * scale.
    const mean = splat(0.5) * scale * (a00 + a11 + a22);
    const product = splat(3) * scale;
    const spread2 = max(splat(0), mean * mean - product);
    const membrane2 = splat(3) * (mean + sqrt(spread2 + poisson * poisson * product));
    const thicknessP1 = splat(2) * limit.foldGain * block.volume * perDoubleArea * (mean + sqrt(spread2));
    const bound = splat(2) / (soundSpeed * sqrt(max(membrane2, bending * thicknessP1 * thicknessP1)));
    const crossing = splat(1) / (soundSpeed * sqrt(scale * max(a00, max(a11, a22))));
    const step = min(splat(stepScale) * crossing, splat(MAX_SHARE_OF_BOUND) * bound);
    limit.step = step;
    // Lanes that only pad a block have no volume, and set no limit.
    const slowing = choose(block.volume > splat(0), sqrt(limit.massFactor), splat(Infinity));
    leastStep = min(leastStep, step * slowing);
    leastBound = min(leastBound, bound * slowing);
  }
  survey.step = leastOfLanes(leastStep);
  survey.bound = leastOfLanes(leastBound);
}
