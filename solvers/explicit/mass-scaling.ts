// Adds mass to the elements that would otherwise hold the time step down.
import type { Stage } from '../../src/model/model.js';
import type { SolveOptions } from '../common/solver.js';
import { stiffestSpring } from './contact-pairs.js';
import { thicknessStiffnessOf, type ElementPlace, type KernelSheet } from './kernel-sheet.js';

/** It aims this much over the least step, so that it is not needed again at once. */
const MARGIN = 1.02;
/** The most that a step comes to, as a share of the elements' stability bound. */
const SHARE_OF_BOUND = 0.92;
/** The fewest elements round a node inside the sheet. */
const LEAST_VALENCE = 4;

export class MassScaling {
  private leastStep?: number;

  constructor(
    private readonly sheet: KernelSheet,
    private readonly options: Pick<SolveOptions, 'minTimeStep' | 'addedMass'>,
  ) {
    if (options.addedMass === undefined) this.leastStep = options.minTimeStep ?? 0;
  }

  /** Takes the step that the elements ask for. Expects their steps to be surveyed. */
  isNeeded(stage: Stage, step: number): boolean {
    return step < (this.leastStep ??= this.stepThatAdds(this.options.addedMass!, stage, step));
  }

  apply(stage: Stage): void {
    const wanted = MARGIN * this.leastStep!;
    const stepOf = this.bearableStep(stage);
    this.sheet.scaleMasses((place) => Math.max(this.sheet.massFactorOf(place), (wanted / stepOf(place)) ** 2));
  }

  /** At its true mass. Where the solver chooses the mass, the element must bear its share of the contact springs too. */
  private bearableStep({ contact: { pairs } }: Stage): (place: ElementPlace) => number {
    if (this.options.addedMass === undefined || pairs.length === 0) return (place) => this.sheet.stepOf(place);
    const penalty = Math.max(...pairs.map((pair) => pair.penalty));
    const bearing = stiffestSpring(SHARE_OF_BOUND, Math.max(...pairs.map(({ damping }) => damping)));
    return (place) => {
      const spring = Math.min(penalty / LEAST_VALENCE, thicknessStiffnessOf(place) / 3);
      return Math.min(this.sheet.stepOf(place), Math.sqrt((bearing * massOf(place)) / 3 / spring));
    };
  }

  private stepThatAdds(share: number, stage: Stage, unscaled: number): number {
    const { places, trueMass } = this.sheet;
    const [steps, masses] = [places.map(this.bearableStep(stage)), places.map(massOf)];
    const massAt = (step: number): number =>
      masses.reduce((sum, mass, k) => sum + mass * Math.max(1, ((MARGIN * step) / steps[k]) ** 2), 0);
    let [low, high] = [unscaled / 2, steps.reduce((a, b) => Math.max(a, b)) * Math.sqrt(1 + share)];
    while (high - low > 1e-9 * high) {
      const middle = (low + high) / 2;
      if (massAt(middle) > (1 + share) * trueMass) high = middle;
      else low = middle;
    }
    return low;
  }
}

const massOf = ({ owner, lane }: ElementPlace): number => owner.part.material.density * owner.volumes[lane];
