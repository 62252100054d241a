import type { Structs } from '#kernels/flow';
import { dot, materialAxes, subtract, vectorAt } from '../../src/mesh/triangle-mesh.js';
import type { Sheet, SheetPart } from '../../src/model/model.js';
import type { FlowKernel, FlowTable } from './kernel.js';
import { minStrainRate, writeMaterial } from './materials.js';
import { typicalStress } from './scales.js';
import type { TangentMatrix } from './tangent-matrix.js';

/** POINTS of kernel/element.ts. */
const POINTS = 7;
/** The stabilising viscosities, against that of material that strains by a third during the stage. */
const STABILISATION = 1e-3;

export type ElementField = Structs['Element'];

function elementFields(
  sheet: Sheet,
  element: number,
  matrix: TangentMatrix,
  thickness: number,
): Partial<Record<ElementField, number>> {
  const [node0, node1, node2] = vectorAt(sheet.triangles, element).toSorted(
    (a, b) => matrix.ranks[a] - matrix.ranks[b],
  );
  const sides = [node1, node2].map((node) =>
    subtract(vectorAt(sheet.coordinates, node), vectorAt(sheet.coordinates, node0)),
  );
  const [[x1, x2], [y1, y2]] = materialAxes(sheet, element).map((axis) => sides.map((side) => dot(side, axis)));
  const doubleArea = x1 * y2 - x2 * y1;
  return {
    node0,
    node1,
    node2,
    block00: matrix.blockAddress(node0, node0),
    block10: matrix.blockAddress(node1, node0),
    block11: matrix.blockAddress(node1, node1),
    block20: matrix.blockAddress(node2, node0),
    block21: matrix.blockAddress(node2, node1),
    block22: matrix.blockAddress(node2, node2),
    gradientX0: (y1 - y2) / doubleArea,
    gradientX1: y2 / doubleArea,
    gradientX2: -y1 / doubleArea,
    gradientY0: (x2 - x1) / doubleArea,
    gradientY1: -x2 / doubleArea,
    gradientY2: x1 / doubleArea,
    volume: (Math.abs(doubleArea) / 2) * thickness,
    thickness,
  };
}

/** The elements of one part of the sheet, in the kernel's memory. */
export class Part {
  private readonly header: FlowTable<'Part'>;
  private readonly material: FlowTable<'Material'>;
  private readonly elements: FlowTable<'Element'>;

  constructor(
    private readonly kernel: FlowKernel,
    matrix: TangentMatrix,
    sheet: Sheet,
    private readonly part: SheetPart,
  ) {
    const { firstElement, elementCount, material, kind } = part;
    const count = Math.ceil(elementCount / kernel.lanes);
    this.elements = kernel.table('Element', count);
    for (let k = 0; k < count * kernel.lanes; k++) {
      const fields = elementFields(sheet, firstElement + Math.min(k, elementCount - 1), matrix, material.thickness);
      // A lane that only pads repeats the last element, with too little volume to count.
      this.elements.setLane(k, k < elementCount ? fields : { ...fields, volume: 1e-100 });
    }
    this.material = writeMaterial(kernel, material);
    this.header = kernel.table('Part').set(0, {
      elements: this.elements.address,
      count,
      points: kernel.table('MaterialPoint', POINTS * count).address,
      material: this.material.address,
      bends: Number(kind === 'shell'),
      initialThickness: material.thickness,
    });
  }

  beginStage(duration: number): void {
    const { material, kind } = this.part;
    const viscosity = STABILISATION * typicalStress(material) * duration;
    this.material.set(0, { minRate: minStrainRate(material, duration) });
    this.header.set(0, kind === 'shell' ? { drillViscosity: viscosity / 3 } : { tiltViscosity: viscosity });
  }

  setPressure(pressure: number): void {
    this.header.set(0, { pressure });
  }

  evaluate(step: number): void {
    this.kernel.exports.evaluatePart(this.header.address, step);
  }

  /** The most that the last evaluation adds to an element's strain, or to each unit of it past the first. */
  strainGrowth(step: number): number {
    return this.kernel.exports.findStrainGrowth(this.header.address, step);
  }

  commit(step: number): void {
    this.kernel.exports.commitPart(this.header.address, step);
  }

  /** Fills this part's stretch of an array that holds these fields for each of the sheet's elements. */
  read(fields: readonly ElementField[], into: Float64Array): void {
    const { firstElement, elementCount } = this.part;
    const stride = (this.elements.addressOf(1) - this.elements.address) / 8;
    fields.forEach((field, offset) => {
      const values = new Float64Array(this.kernel.memory.buffer, this.elements.laneAddress(0, field));
      for (let k = 0; k < elementCount; k++)
        into[(firstElement + k) * fields.length + offset] = values[(k >> 1) * stride + (k & 1)];
    });
  }
}
