import { triangleAreas } from '../../src/mesh/triangle-mesh.js';
import type { Sheet } from '../../src/model/model.js';
import type { Start } from '../common/state.js';
import { thicknessStiffness } from '../contact/sheet-stiffness.js';
import type { Kernel, TableOf } from './explicit-kernel.js';
import { Nodes } from './nodes.js';
import { orderElements } from './ordering.js';
import { KernelPart } from './kernel-part.js';

export interface ElementPlace {
  owner: KernelPart;
  lane: number;
  element: number;
}

export const thicknessStiffnessOf = ({ owner, lane }: ElementPlace): number =>
  thicknessStiffness(owner.part.material, owner.volumes[lane]);

/** The whole sheet in the kernel. */
export class KernelSheet {
  readonly nodes: Nodes;
  readonly parts: KernelPart[];
  readonly partTable: TableOf<'Part'>;
  /** Where each of the model's elements lies. */
  readonly places: ElementPlace[] = [];
  readonly trueMass: number;
  /** For each node, the stiffest contact spring that it may have. */
  readonly thicknessStiffnesses: Float64Array;

  constructor(
    kernel: Kernel,
    readonly mesh: Sheet,
    start: Start,
  ) {
    this.nodes = new Nodes(kernel, mesh, start);
    this.parts = orderElements(mesh).map((order, k) => new KernelPart(kernel, mesh.parts[k], order, mesh, this.nodes));
    this.partTable = kernel.table('Part', this.parts.length);
    this.places.length = mesh.triangles.length / 3;
    this.parts.forEach((owner, index) => {
      owner.writeMaterial(this.partTable, index);
      if (start.layers) owner.writeLayers(start.layers[index]);
      owner.elements.forEach((element, lane) => (this.places[element] = { owner, lane, element }));
    });
    const volumes = this.sumAtNodes(({ owner, lane }) => owner.volumes[lane]);
    const [blankAreas, areas] = [mesh.coordinates, start.positions].map((coordinates) =>
      triangleAreas({ coordinates, triangles: mesh.triangles }),
    );
    const halves = this.sumAtNodes(
      ({ owner, lane, element }) =>
        ((owner.volumes[lane] * owner.part.material.thickness) / 2) * (blankAreas[element] / areas[element]),
    );
    this.thicknessStiffnesses = this.sumAtNodes((place) => thicknessStiffnessOf(place) / 3);
    volumes.forEach((volume, node) => {
      this.nodes.blocks.setLane(this.nodes.laneOf[node], {
        perVolume: 1 / volume,
        halfThickness: halves[node] / volume,
        thicknessStiffness: this.thicknessStiffnesses[node],
      });
    });
    this.scaleMasses(() => 1);
    this.trueMass = this.mass;
  }

  get mass(): number {
    return this.nodes.masses.reduce((sum, mass) => sum + mass);
  }

  /** The element's own time step at its true mass, as last surveyed. */
  stepOf({ owner, lane }: ElementPlace): number {
    return owner.limits.getLane(lane, 'step');
  }

  massFactorOf({ owner, lane }: ElementPlace): number {
    return owner.limits.getLane(lane, 'massFactor');
  }

  /** Gives each element a multiple of its true mass, a third of it at each corner. */
  scaleMasses(factorOf: (place: ElementPlace) => number): void {
    const masses = this.sumAtNodes((place) => {
      const { owner, lane } = place;
      const massFactor = factorOf(place);
      owner.limits.setLaneField(lane, 'massFactor', massFactor);
      return (massFactor * owner.part.material.density * owner.volumes[lane]) / 3;
    });
    this.nodes.masses.set(masses);
    this.nodes.updateInertia();
  }

  /** From now on the part is elastic. */
  endYielding(part: number): void {
    this.partTable.set(part, { isElastic: 1 });
  }

  withoutYielding<Result>(action: () => Result): Result {
    const before = this.parts.map((_, part) => this.partTable.get(part, 'isElastic'));
    before.forEach((_, part) => this.endYielding(part));
    const result = action();
    before.forEach((isElastic, part) => this.partTable.set(part, { isElastic }));
    return result;
  }

  /** The model's element with the largest score; one whose score is NaN comes first. */
  worstElement(scoreOf: (place: ElementPlace) => number): number {
    const scores = this.places.map(scoreOf).map((score) => (Number.isNaN(score) ? Infinity : score));
    return scores.indexOf(scores.reduce((a, b) => Math.max(a, b)));
  }

  private sumAtNodes(valueOf: (place: ElementPlace) => number): Float64Array {
    const sums = new Float64Array(this.nodes.count);
    for (const place of this.places) {
      const value = valueOf(place);
      for (let corner = 0; corner < 3; corner++) sums[this.mesh.triangles[3 * place.element + corner]] += value;
    }
    return sums;
  }
}
