import type { EnergyBalance } from '../../src/results/result.js';
import type { Kernel, TableOf } from './explicit-kernel.js';
import type { KernelSheet } from './kernel-sheet.js';

/** Energies below that of this elastic strain, all over the sheet, are rounding errors. */
const NEGLIGIBLE_STRAIN = 1e-9;

/** Sets the work that the time loop adds up against the energies that the sheet's state holds. */
export class Energies {
  private readonly negligible: number;
  private largest = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly totals: TableOf<'Simulation'>,
    private readonly sheet: KernelSheet,
  ) {
    const stiffness = sheet.places.reduce(
      (sum, { owner, lane }) => sum + owner.part.material.young * owner.volumes[lane],
      0,
    );
    this.negligible = stiffness * NEGLIGIBLE_STRAIN ** 2;
  }

  /** Adds the change that an action makes to the sheet's energy to one of the totals. */
  countAs(total: 'loadWork' | 'dampingLoss', action: () => void): void {
    const before = this.balance();
    action();
    const after = this.balance();
    const gain = after.kinetic - before.kinetic + (after.elastic - before.elastic) + (after.plastic - before.plastic);
    this.totals.set(0, { [total]: this.totals.get(0, total) + (total === 'loadWork' ? gain : -gain) });
  }

  held(): number {
    const { kinetic, elastic, plastic } = this.balance();
    return kinetic + elastic + plastic;
  }

  balance(): EnergyBalance {
    const { nodes, parts, partTable } = this.sheet;
    const { elasticEnergy, plasticWork } = this.kernel.exports;
    const sum = (valueOf: (part: number) => number): number => parts.reduce((total, _, k) => total + valueOf(k), 0);
    const pressureWork = sum((k) => parts[k].pressureWork.reduce((total, work) => total + work));
    const toolWork = this.totals.get(0, 'toolWork');
    const external = toolWork + this.totals.get(0, 'loadWork') + pressureWork;
    const kinetic = nodes.kineticEnergy();
    const elastic = sum((k) => elasticEnergy(partTable.addressOf(k)));
    const plastic = sum((k) => plasticWork(partTable.addressOf(k)));
    const contact = toolWork - this.totals.get(0, 'contactWork');
    const damping = this.totals.get(0, 'dampingLoss');
    const held = kinetic + elastic + plastic + contact + damping;
    this.largest = Math.max(this.largest, Math.abs(external), Math.abs(held), Math.abs(contact), this.negligible);
    return { external, kinetic, elastic, plastic, contact, damping, imbalance: (held - external) / this.largest };
  }
}
