// Dynamic relaxation. The damping falls as 16 / t, so each mode in turn, from the fastest to the slowest, creeps
// to rest as the damping nears its critical value. That needs no estimate of any frequency, and no mode overshoots
// by more than 0.3 %. The slowest mode takes about three periods.
//
// A freshly formed sheet sits on its yield surface, and the waves of a sudden release would bend it further. So it
// settles as an elastic body first, and yields only where that equilibrium lies outside the surface.
import { BATCH_STEPS } from './explicit-kernel.js';
import { RigidModes } from './rigid-modes.js';
import type { SheetLoads } from './sheet-loads.js';
import type { Simulation } from './simulation.js';
import type { Stepper } from './stepper.js';

const DAMPING_TIMES_TIME = 16;
/** The sheet is at rest when it moves less than this share of its whole way while the step count grows by a tenth. */
const TOLERANCE = 1e-4;
/** For a sheet that starts at rest: its way counts as at least this share of how far it has come from the blank. */
const LEAST_WAY = 0.01;
/** A released membrane drifts on without straining. It is at rest when this share of its elastic energy is left. */
const SPENT_ENERGY = 1e-9;
const CHECK_GROWTH = 1.1;
const FIRST_CHECK = 200;
/** Loads that put more than this share into free rigid motion have no equilibrium. */
const UNBALANCED = 1e-3;
/** In units of 1 / the lowest frequency of a strip as long as the sheet, held at one end. */
const LONGEST_SETTLING = 300;

export class Settling {
  constructor(
    private readonly simulation: Simulation,
    private readonly stepper: Stepper,
    private readonly loads: SheetLoads,
  ) {}

  /** Whether the supports can balance the loads. */
  hasEquilibrium(): boolean {
    const positions = this.simulation.sheet.nodes.positions();
    return this.rigidModes(positions).unbalancedShare(this.loads.finalForces(positions)) < UNBALANCED;
  }

  /** Returns whether the sheet came to rest. */
  run(): boolean {
    const { sheet, table, energies } = this.simulation;
    const massFactors = sheet.places.map((place) => sheet.massFactorOf(place));
    this.stopNodes();
    this.stepper.freeze();
    // Mass does not matter to an equilibrium, so every element gets just what the longest step of any needs.
    this.stepper.refresh(1);
    const step = sheet.places.reduce((longest, place) => Math.max(longest, sheet.stepOf(place)), 0);
    sheet.scaleMasses((place) => (step / sheet.stepOf(place)) ** 2);
    this.stepper.refresh(1);
    const start = sheet.nodes.positions();
    const { plastic } = energies.balance();
    const settledElastically = sheet.withoutYielding(() => this.relax(start));
    energies.countAs('dampingLoss', () => this.stepper.refresh(1));
    const settled = energies.balance().plastic > plastic ? this.relax(start) : settledElastically;
    table.set(0, { dampingRate: 0 });
    this.stopNodes();
    sheet.scaleMasses(({ element }) => massFactors[element]);
    return settled;
  }

  private relax(start: Float64Array): boolean {
    const { sheet, energies } = this.simulation;
    const maxSteps = this.longestTime(start) / this.stepper.estimate;
    let previous = { positions: sheet.nodes.positions(), way: Infinity };
    const { elastic } = energies.balance();
    let steps = 0;
    for (let check = FIRST_CHECK; steps < maxSteps; check *= CHECK_GROWTH) {
      for (; steps < check; steps += BATCH_STEPS) this.runBatch(steps);
      const energy = energies.balance();
      this.stepper.checkEnergy(energy);
      if (energy.elastic < SPENT_ENERGY * elastic) return true;
      const positions = sheet.nodes.positions();
      const modes = this.rigidModes(positions);
      const wayFrom = (from: Float64Array): number =>
        modes.sizeOf(modes.deformationIn(positions.map((x, k) => x - from[k])));
      const way = wayFrom(previous.positions);
      const wholeWay = Math.max(wayFrom(start), LEAST_WAY * wayFrom(sheet.mesh.coordinates));
      // A mode that is only gathering speed may be small as yet, but its way grows.
      if (way <= previous.way && way <= TOLERANCE * wholeWay) return true;
      previous = { positions, way };
    }
    return false;
  }

  private runBatch(stepsSoFar: number): void {
    const step = this.stepper.estimate;
    this.stepper.setStep(step);
    this.simulation.table.set(0, { dampingRate: DAMPING_TIMES_TIME / ((stepsSoFar + BATCH_STEPS / 2) * step) });
    this.stepper.run(BATCH_STEPS);
  }

  private longestTime(positions: Float64Array): number {
    const { sheet } = this.simulation;
    const length = 2 * positions.reduce((far, x, k) => Math.max(far, Math.abs(x - positions[k % 3])), 0);
    const slowness = sheet.mesh.parts.map(({ material: { density, young, thickness } }) => {
      return Math.sqrt(density / young) * Math.max(length / thickness, 10);
    });
    return LONGEST_SETTLING * length * Math.max(...slowness) * Math.sqrt(sheet.mass / sheet.trueMass);
  }

  private rigidModes(coordinates: Float64Array): RigidModes {
    const { mesh, nodes } = this.simulation.sheet;
    return new RigidModes(
      { coordinates, triangles: mesh.triangles },
      nodes.masses,
      nodes.held,
      this.loads.clampedEdges,
    );
  }

  private stopNodes(): void {
    const { sheet, energies } = this.simulation;
    energies.countAs('dampingLoss', () => sheet.nodes.stop(new Uint8Array(sheet.nodes.count).fill(7)));
  }
}
