import type { Structs } from '#kernels/flow';
import { areaVector, norm, shapeGradients, vectorAt } from '../../src/mesh/triangle-mesh.js';
import type { Sheet, SheetPart } from '../../src/model/model.js';
import type { SheetLayer } from '../../src/model/sheet-state.js';
import { gaussPoints, resampled, type GaussPoint } from '../materials/section.js';
import type { FlowKernel, FlowTable } from './kernel.js';
import { typicalStress } from './scales.js';
import type { TangentMatrix } from './tangent-matrix.js';
import { minStrainRate, writeMaterial } from './material.js';

/** Two Gauss points in each half of the thickness: exact for the plastic moment, and for the elastic one. */
const SHELL_LAYERS = [-1, 1].flatMap((side) =>
  gaussPoints(2).map(({ depth, weight }) => ({ depth: (side / 2 + depth) / 2, weight: weight / 2 })),
);
const STRESSES = ['stressX', 'stressY', 'stressZ'] as const;
/**
 * The stabilising viscosities, against the flow stress times the stage's length. With a tenth of that against drilling,
 * the nodes of a gently curved shell spin so freely that the iteration wanders.
 */
const DRILLING = 1e-2;
const TILTING = 1e-3;
/** The edges' shear is at most as viscous as material that strains by this much during the stage. */
const LEAST_STRAIN = 0.4;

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
  const [blank1x, blank1y, blank2x, blank2y] = shapeGradients(sheet, element, [node0, node1, node2]);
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
    blank1x,
    blank1y,
    blank2x,
    blank2y,
    volume: norm(areaVector(sheet, element)) * thickness,
    thickness,
  };
}

/** The elements of one part of the sheet, in the kernel's memory. */
export class Part {
  private readonly header: FlowTable<'Part'>;
  private readonly material: FlowTable<'Material'>;
  private readonly elements: FlowTable<'Element'>;
  private readonly points: FlowTable<'MaterialPoint'>;
  private readonly layers: GaussPoint[];

  constructor(
    private readonly kernel: FlowKernel,
    matrix: TangentMatrix,
    private readonly sheet: Sheet,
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
    this.layers = kind === 'shell' ? SHELL_LAYERS : gaussPoints(1);
    const layers = kernel.table('Layer', this.layers.length);
    this.layers.forEach((layer, k) => layers.set(k, layer));
    // kernel/jacobian.ts works in the spare points at the end.
    this.points = kernel.table('MaterialPoint', layers.length * (count + 1));
    this.material = writeMaterial(kernel, material);
    this.header = kernel.table('Part').set(0, {
      elements: this.elements.address,
      count,
      layers: layers.address,
      layerCount: layers.length,
      points: this.points.address,
      material: this.material.address,
      bends: Number(kind === 'shell'),
      initialThickness: material.thickness,
    });
  }

  beginStage(duration: number): void {
    const { material, kind } = this.part;
    const viscosity = typicalStress(material) * duration;
    const minRate = minStrainRate(material, duration);
    this.material.set(0, { minRate });
    // A sheet that creeps freely is a fluid, whose own viscosity this must not pass.
    const drillViscosity = (DRILLING * viscosity) / Math.max(minRate * duration, 1);
    const mostShearViscosity = viscosity / LEAST_STRAIN;
    this.header.set(
      0,
      kind === 'shell' ? { drillViscosity, mostShearViscosity } : { tiltViscosity: TILTING * viscosity },
    );
  }

  setPressure(pressure: number): void {
    this.header.set(0, { pressure });
  }

  evaluate(step: number): void {
    this.kernel.exports.evaluatePart(this.header.address, step);
  }

  differentiate(step: number, jacobian: number): void {
    this.kernel.exports.differentiatePart(this.header.address, step, jacobian);
  }

  /** The most that the last evaluation adds to an element's strain, or to each unit of it past the first. */
  strainGrowth(step: number): number {
    return this.kernel.exports.findStrainGrowth(this.header.address, step);
  }

  commit(step: number): void {
    this.kernel.exports.commitPart(this.header.address, step);
  }

  readLayers(): SheetLayer[] {
    const { elementCount } = this.part;
    return this.layers.map((point, layer) => {
      const read = (element: number, field: Structs['MaterialPoint']): number =>
        this.points.getLane(this.laneOf(element, layer), field);
      return {
        ...point,
        plasticStrain: new Float64Array(elementCount).map((_, k) => read(k, 'strain')),
        stress: new Float64Array(3 * elementCount).map((_, k) => read(Math.floor(k / 3), STRESSES[k % 3])),
      };
    });
  }

  /** A rigid-plastic sheet's stress follows from its velocities, so only its strains go on. */
  writeState(layers: readonly SheetLayer[], thickness: Float64Array): void {
    const { firstElement, elementCount } = this.part;
    const own = resampled(layers, this.layers);
    for (let k = 0; k < elementCount; k++) {
      const strains = own.map(({ plasticStrain }) => plasticStrain[k]);
      strains.forEach((strain, layer) => this.points.setLaneField(this.laneOf(k, layer), 'strain', strain));
      const meanStrain = own.reduce((sum, { weight }, layer) => sum + weight * strains[layer], 0);
      this.elements.setLane(k, {
        thickness: thickness[firstElement + k],
        meanStrain,
        peakStrain: Math.max(...strains),
      });
    }
  }

  private laneOf(element: number, layer: number): number {
    const { lanes } = this.kernel;
    return (Math.floor(element / lanes) * this.layers.length + layer) * lanes + (element % lanes);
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
