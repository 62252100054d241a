// A criterion gives the direction of flow, m = d(q^2 / 2) / d(stress), for its equivalent stress q. As q grows in
// proportion to the stress, q^2 = stress . m. `flowX` is called first, and may work out all three components.
import { Part } from '../part';
import { Increment, updateStressWith } from '../stress';
import { BarlatLian } from './barlat-lian';
import { Burzynski } from './burzynski';
import { Elastic } from './elastic';
import { Quadratic } from './quadratic';

/** The kinds are those of ../../criteria.ts. */
export function updateStress(part: Part, from: i32, to: i32, tile: Increment): void {
  if (part.criterionKind === 0) updateStressWith(changetype<Quadratic>(part.criterion), part, from, to, tile);
  if (part.criterionKind === 1) updateStressWith(changetype<BarlatLian>(part.criterion), part, from, to, tile);
  if (part.criterionKind === 2) updateStressWith(changetype<Burzynski>(part.criterion), part, from, to, tile);
  if (part.criterionKind === 3) updateStressWith(changetype<Elastic>(part.criterion), part, from, to, tile);
}
