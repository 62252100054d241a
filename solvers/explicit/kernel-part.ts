import { areaVector, norm, scale, shapeGradients, vectorAt } from '../../src/mesh/triangle-mesh.js';
import type { Sheet, SheetPart } from '../../src/model/model.js';
import type { SheetLayer } from '../../src/model/sheet-state.js';
import { writeCriterion } from '../materials/criterion.js';
import type { Kernel, TableOf } from './explicit-kernel.js';
import { gaussPoints, resampled, type GaussPoint } from '../materials/section.js';
import { hardeningChords, type Chord } from '../materials/hardening.js';
import type { Nodes } from './nodes.js';

export const STRESSES = ['sx', 'sy', 'sxy'] as const;
const RELIEF = ['relief0', 'relief1', 'relief2'] as const;
/** The share of a free edge's moment that one step relieves. All of it would lower the stable step. */
const RELIEF_PER_STEP = 0.25;

/** The elements of one part in the kernel. `elements[lane]` is the model's number of each. */
export class KernelPart {
  readonly gaussPoints: GaussPoint[];
  readonly blocks: TableOf<'ElementBlock'>;
  readonly hinges: TableOf<'HingeBlock'>;
  readonly limits: TableOf<'StepLimit'>;
  /** For each lane. */
  readonly volumes: Float64Array;
  readonly pressureWork: Float64Array;
  private readonly chords: Chord[];
  private readonly layers: TableOf<'Layer'>;
  private readonly freeEdges = new Map<number, TableOf<'FreeEdges'>>();

  constructor(
    private readonly kernel: Kernel,
    readonly part: SheetPart,
    readonly elements: Int32Array,
    sheet: Sheet,
    nodes: Nodes,
  ) {
    const blockCount = Math.ceil(elements.length / kernel.lanes);
    this.gaussPoints = gaussPoints(part.kind === 'membrane' ? 1 : part.material.layers);
    this.blocks = kernel.table('ElementBlock', blockCount);
    this.hinges = kernel.table('HingeBlock', blockCount);
    this.limits = kernel.table('StepLimit', blockCount);
    this.layers = kernel.table('Layer', blockCount * this.gaussPoints.length);
    this.chords = hardeningChords(part.material.hardening, part.material.young);
    const [{ intercept, slope, end }] = this.chords;
    for (let layer = 0; layer < this.layers.length; layer++)
      this.layers.set(layer, { intercept, slope, chordEnd: end });
    this.pressureWork = kernel.float64s(blockCount);
    this.volumes = Float64Array.from(elements, (element) => norm(areaVector(sheet, element)) * part.material.thickness);
    for (let block = 0; block < blockCount; block++) this.limits.set(block, { massFactor: 1, foldGain: 1 });
    for (let lane = 0; lane < blockCount * kernel.lanes; lane++) this.writeElement(lane, sheet, nodes);
  }

  get bends(): boolean {
    return this.gaussPoints.length > 1;
  }

  /** Fills entry `index` of the kernel's parts. */
  writeMaterial(parts: TableOf<'Part'>, index: number): void {
    const { young, poisson, density, criterion } = this.part.material;
    const chordTable = this.kernel.table('Chord', this.chords.length);
    this.chords.forEach((chord, k) => chordTable.set(k, chord));
    const gaussPoints = this.kernel.table('GaussPoint', this.gaussPoints.length);
    this.gaussPoints.forEach((layer, k) => gaussPoints.set(k, layer));
    const d11 = 1 / (1 - poisson ** 2);
    parts.set(index, {
      young,
      d11,
      d12: poisson * d11,
      d33: 1 / (2 * (1 + poisson)),
      soundSpeed2: (young * d11) / density,
      criterion: writeCriterion(this.kernel, criterion),
      chords: chordTable.address,
      gaussPoints: gaussPoints.address,
      layerCount: gaussPoints.length,
      blocks: this.blocks.address,
      hinges: this.hinges.address,
      layers: this.layers.address,
      blockCount: this.blocks.length,
      limits: this.limits.address,
      pressureWork: this.pressureWork.byteOffset,
    });
  }

  /** `edges` are those of 0, 1, 2 that carry no moment. */
  setFreeEdges(lane: number, edges: number[]): void {
    const block = Math.floor(lane / this.kernel.lanes);
    if (edges.length === 0 && !this.freeEdges.has(block)) return;
    const table = this.freeEdges.get(block) ?? this.kernel.table('FreeEdges');
    this.freeEdges.set(block, table);
    this.blocks.set(block, { freeEdges: table.address });
    RELIEF.forEach((relief, edge) => {
      table.setLaneField(lane % this.kernel.lanes, relief, edges.includes(edge) ? RELIEF_PER_STEP / edges.length : 0);
    });
  }

  /** Stresses are in units of Young's modulus. */
  layerValue(lane: number, layer: number, field: (typeof STRESSES)[number] | 'plasticStrain'): number {
    return this.layers.getLane(this.layerLane(lane, layer), field);
  }

  readLayers(): SheetLayer[] {
    const { firstElement, elementCount, material } = this.part;
    return this.gaussPoints.map((point, layer) => {
      const [plasticStrain, stress] = [new Float64Array(elementCount), new Float64Array(3 * elementCount)];
      this.elements.forEach((element, lane) => {
        const k = element - firstElement;
        plasticStrain[k] = this.layerValue(lane, layer, 'plasticStrain');
        STRESSES.forEach((field, n) => (stress[3 * k + n] = material.young * this.layerValue(lane, layer, field)));
      });
      return { ...point, plasticStrain, stress };
    });
  }

  writeLayers(layers: readonly SheetLayer[]): void {
    resampled(layers, this.gaussPoints).forEach(({ plasticStrain: strains, stress }, layer) => {
      this.elements.forEach((element, lane) => {
        const k = element - this.part.firstElement;
        const [sx, sy, sxy] = scale(vectorAt(stress, k), 1 / this.part.material.young);
        const chord = this.chords.findIndex(({ end }) => end > strains[k]);
        const { intercept, slope, end: chordEnd } = this.chords[chord];
        const fields = { sx, sy, sxy, plasticStrain: strains[k], chord, intercept, slope, chordEnd };
        this.layers.setLane(this.layerLane(lane, layer), fields);
      });
    });
  }

  private layerLane(lane: number, layer: number): number {
    const { lanes } = this.kernel;
    return (Math.floor(lane / lanes) * this.gaussPoints.length + layer) * lanes + (lane % lanes);
  }

  /** Lanes that only pad the last block repeat its last element, with no volume and with slots that no node reads. */
  private writeElement(lane: number, sheet: Sheet, nodes: Nodes): void {
    const isPadding = lane >= this.elements.length;
    const element = this.elements[Math.min(lane, this.elements.length - 1)];
    const corners = vectorAt(sheet.triangles, element);
    const [corner0, corner1, corner2] = corners.map((node) => nodes.recordOf(node));
    const [slot0, slot1, slot2] = corners.map((node) => (isPadding ? this.kernel.allocate(32) : nodes.takeSlot(node)));
    const [twin0, twin1, twin2] = (['slope0', 'slope1', 'slope2'] as const).map((slope) =>
      this.hinges.laneAddress(lane, slope),
    );
    const [blank1x, blank1y, blank2x, blank2y] = shapeGradients(sheet, element);
    this.blocks.setLane(lane, { corner0, corner1, corner2, slot0, slot1, slot2 });
    this.hinges.setLane(lane, { twin0, twin1, twin2 });
    this.blocks.setLane(lane, { blank1x, blank1y, blank2x, blank2y, volume: isPadding ? 0 : this.volumes[lane] });
  }
}
