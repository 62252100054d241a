// The yield criteria of both solvers, in plane stress and in the material axes.
//
// A criterion is a convex equivalent stress q that grows in proportion to the stress. Its class gives the direction of
// flow, m = d(q^2 / 2) / d(stress), with an engineering shear; then q^2 = stress . m. `flowX` is called first, and may
// work out all three components. Its f64 fields are its constants in src/model/criteria.ts, and `prepare` runs once they
// are set.
import { BarlatLian } from './barlat-lian';
import { Burzynski } from './burzynski';
import { Hill48 } from './hill48';

@unmanaged
export class Criterion {
  /** Its place in CRITERIA of src/model/criteria.ts. */
  kind: i32;
  constants: usize;
}

/** Calls `user.use` with the criterion as its own class, so that the user's loops are compiled for each. */
export function withCriterion<User>(criterion: Criterion, user: User): void {
  if (criterion.kind === 0) user.use(changetype<Hill48>(criterion.constants));
  if (criterion.kind === 1) user.use(changetype<BarlatLian>(criterion.constants));
  if (criterion.kind === 2) user.use(changetype<Burzynski>(criterion.constants));
}

/** Its direction of flow is linear in the stress, which spares Flow an iteration. */
export function isQuadratic(criterion: Criterion): bool {
  return criterion.kind === 0;
}

@unmanaged
class Preparation {
  use<Own>(criterion: Own): void {
    criterion.prepare();
  }
}

export function prepareCriterion(criterion: Criterion): void {
  withCriterion(criterion, changetype<Preparation>(0));
}
