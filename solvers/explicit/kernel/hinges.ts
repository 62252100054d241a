// Bending, between neighbours. The fold at an edge is the sum of its two elements' outward slopes. Plain BST gives
// each element half of it, which is exact for constant curvature only where the two make a parallelogram. Here each
// also corrects its share by a sum of its own three folds, with weights that make any mesh exact (../hinge-weights.ts).
// Folds are divided by the edge's length: so measured, the weights hold through any uniform stretch.
import { gatherReals } from '../../backend/kernel/gather';
import { Indices, Real, dot, splat } from '../../backend/kernel/lanes';
import { addressOf, at } from '../../backend/kernel/structs';

/** The three edges of one vector's width of elements. */
@unmanaged
export class HingeBlock {
  /** The step's change of outward slope, times the edge's length. */
  slope0: Real;
  slope1: Real;
  slope2: Real;
  /** 1 / the squared length; zero where the edge carries no moment. */
  perLength0: Real;
  perLength1: Real;
  perLength2: Real;
  /** Addresses of the neighbours' `slope` at the same edges. A boundary edge is its own neighbour. */
  twin0: Indices;
  twin1: Indices;
  twin2: Indices;
  /** correction_k = sum of weight_kj fold_j */
  weight00: Real;
  weight01: Real;
  weight02: Real;
  weight10: Real;
  weight11: Real;
  weight12: Real;
  weight20: Real;
  weight21: Real;
  weight22: Real;
  correction0: Real;
  correction1: Real;
  correction2: Real;
  /** Half the fold, plus the correction. Less the neighbour's correction, it is the element's share of the fold. */
  share0: Real;
  share1: Real;
  share2: Real;
  /** What does work on that share. */
  moment0: Real;
  moment1: Real;
  moment2: Real;
  /** What does work on the sum of the two slopes. */
  torque0: Real;
  torque1: Real;
  torque2: Real;
  /** 1, or zero where the edge carries no moment. */
  joined0: Real;
  joined1: Real;
  joined2: Real;
}

export const SLOPE: usize = offsetof<HingeBlock>('slope0');
export const CORRECTION: usize = offsetof<HingeBlock>('correction0');
export const MOMENT: usize = offsetof<HingeBlock>('moment0');
export const TORQUE: usize = offsetof<HingeBlock>('torque0');

/** The neighbour's value at an edge, of one of the fields above. */
export function twinValue(hinges: HingeBlock, edge: usize, field: usize): Real {
  return gatherReals(addressOf(hinges) + offsetof<HingeBlock>('twin0') + 16 * edge, field - SLOPE);
}

export function shareFolds(first: HingeBlock, count: i32): void {
  const half = splat(0.5);
  for (let k = 0; k < count; k++) {
    const h = at(first, k);
    const fold0 = h.perLength0 * (h.slope0 + twinValue(h, 0, SLOPE));
    const fold1 = h.perLength1 * (h.slope1 + twinValue(h, 1, SLOPE));
    const fold2 = h.perLength2 * (h.slope2 + twinValue(h, 2, SLOPE));
    const correction0 = dot(h.weight00, h.weight01, h.weight02, fold0, fold1, fold2);
    const correction1 = dot(h.weight10, h.weight11, h.weight12, fold0, fold1, fold2);
    const correction2 = dot(h.weight20, h.weight21, h.weight22, fold0, fold1, fold2);
    h.correction0 = correction0;
    h.correction1 = correction1;
    h.correction2 = correction2;
    h.share0 = half * fold0 + correction0;
    h.share1 = half * fold1 + correction1;
    h.share2 = half * fold2 + correction2;
  }
}

/** The transpose of `shareFolds`. */
export function gatherMoments(first: HingeBlock, count: i32): void {
  const half = splat(0.5);
  for (let k = 0; k < count; k++) {
    const h = at(first, k);
    const moment0 = h.moment0,
      moment1 = h.moment1,
      moment2 = h.moment2;
    const jump0 = moment0 - twinValue(h, 0, MOMENT);
    const jump1 = moment1 - twinValue(h, 1, MOMENT);
    const jump2 = moment2 - twinValue(h, 2, MOMENT);
    h.torque0 = h.perLength0 * (half * moment0 + dot(h.weight00, h.weight10, h.weight20, jump0, jump1, jump2));
    h.torque1 = h.perLength1 * (half * moment1 + dot(h.weight01, h.weight11, h.weight21, jump0, jump1, jump2));
    h.torque2 = h.perLength2 * (half * moment2 + dot(h.weight02, h.weight12, h.weight22, jump0, jump1, jump2));
  }
}
