import type { Structs } from '#kernels/explicit';
import { add, boundsOf, scale, type Vec3 } from '../../src/mesh/triangle-mesh.js';
import type { Sheet } from '../../src/model/model.js';
import type { Start } from '../common/state.js';
import type { Kernel, TableOf } from './explicit-kernel.js';
import { orderNodes } from './ordering.js';

type Field = Structs['NodeBlock'];
type VectorField = readonly [Field, Field, Field];

const POSITION: VectorField = ['x', 'y', 'z'];
const POSITION_LOST: VectorField = ['xLost', 'yLost', 'zLost'];
const MOBILITY: VectorField = ['mobilityX', 'mobilityY', 'mobilityZ'];
export const VELOCITY: VectorField = ['vx', 'vy', 'vz'];
export const FORCE: VectorField = ['forceX', 'forceY', 'forceZ'];
export const CONTACT_FORCE: VectorField = ['contactX', 'contactY', 'contactZ'];

/** One record for each lane of a block. */
const RECORD_ROW_BYTES = 64;

function centreOf(coordinates: Float64Array): Vec3 {
  const { low, high } = boundsOf(coordinates);
  return scale(add(low, high), 0.5);
}

/** The sheet's nodes in the kernel. Its methods number them as the model does. */
export class Nodes {
  readonly count: number;
  readonly blocks: TableOf<'NodeBlock'>;
  /** The kernel measures from here, so that a part far from the origin loses no precision. */
  readonly origin: Vec3;
  /** Each node's lane, counted through all blocks. */
  readonly laneOf: Int32Array;
  readonly masses: Float64Array;
  /** For each node, bit `axis` is set where its velocity is prescribed. */
  held: Uint8Array;
  private readonly records: number;
  private readonly recordBytes: number;
  private readonly slotsTaken: Int32Array;

  constructor(
    private readonly kernel: Kernel,
    sheet: Sheet,
    start: Start,
  ) {
    this.count = sheet.coordinates.length / 3;
    this.blocks = kernel.table('NodeBlock', Math.ceil(this.count / kernel.lanes));
    this.origin = centreOf(sheet.coordinates);
    this.laneOf = new Int32Array(this.count);
    orderNodes(sheet).forEach((node, lane) => (this.laneOf[node] = lane));
    this.masses = new Float64Array(this.count);
    this.held = new Uint8Array(this.count);
    this.slotsTaken = new Int32Array(this.count);
    this.recordBytes = RECORD_ROW_BYTES / kernel.lanes;
    this.records = kernel.allocate(2 * RECORD_ROW_BYTES * this.blocks.length);
    this.allocateSlots(sheet.triangles);
    const centred = start.positions.map((value, k) => value - this.origin[k % 3]);
    this.write(POSITION, centred);
    if (start.press) this.write(VELOCITY, start.press.velocities);
    const rounded = this.read(POSITION);
    this.write(
      POSITION_LOST,
      centred.map((value, k) => value - rounded[k]),
    );
  }

  recordOf(node: number): number {
    return this.records + 2 * this.recordBytes * this.laneOf[node];
  }

  /** The address of a record for one more corner's force on the node. */
  takeSlot(node: number): number {
    const lane = this.laneOf[node];
    const slots = this.blocks.get(Math.floor(lane / this.kernel.lanes), 'slots');
    return slots + RECORD_ROW_BYTES * this.slotsTaken[node]++ + this.recordBytes * (lane % this.kernel.lanes);
  }

  /** x, y, z for each node, or for those in the given lanes. */
  read(field: VectorField, lanes = this.laneOf): Float64Array {
    const values = new Float64Array(3 * lanes.length);
    return values.map((_, k) => this.blocks.getLane(lanes[Math.floor(k / 3)], field[k % 3]));
  }

  positions(lanes = this.laneOf): Float64Array {
    const lost = this.read(POSITION_LOST, lanes);
    return this.read(POSITION, lanes).map((value, k) => value + lost[k] + this.origin[k % 3]);
  }

  /** Stops the nodes along the axes of their masks' bits. */
  stop(masks: Uint8Array): void {
    this.write(
      VELOCITY,
      this.read(VELOCITY).map((value, k) => (isSet(masks, k) ? 0 : value)),
    );
  }

  /** Passes changes of `masses` and `held` on to the kernel. */
  updateInertia(): void {
    this.masses.forEach((mass, node) => this.blocks.setLane(this.laneOf[node], { mass }));
    const mobility = new Float64Array(3 * this.count);
    this.write(
      MOBILITY,
      mobility.map((_, k) => (isSet(this.held, k) ? 0 : 1 / this.masses[Math.floor(k / 3)])),
    );
  }

  clearLoads(): void {
    for (let block = 0; block < this.blocks.length; block++) this.blocks.set(block, { loadX: 0, loadY: 0, loadZ: 0 });
  }

  kineticEnergy(): number {
    return this.kernel.exports.kineticEnergy(this.blocks.address, this.blocks.length);
  }

  private write(field: VectorField, values: Float64Array): void {
    values.forEach((value, k) => this.blocks.setLaneField(this.laneOf[Math.floor(k / 3)], field[k % 3], value));
  }

  private allocateSlots(triangles: Int32Array): void {
    const { lanes } = this.kernel;
    const valences = new Int32Array(lanes * this.blocks.length);
    for (const node of triangles) valences[this.laneOf[node]]++;
    for (let block = 0; block < this.blocks.length; block++) {
      const slotRows = Math.max(...valences.subarray(lanes * block, lanes * (block + 1)));
      const slots = this.kernel.allocate(RECORD_ROW_BYTES * slotRows);
      this.blocks.set(block, { slots, slotRows, records: this.records + 2 * RECORD_ROW_BYTES * block });
    }
  }
}

/** Whether the mask of node `floor(k / 3)` has the bit of axis `k % 3`. */
export function isSet(masks: Uint8Array, k: number): boolean {
  return ((masks[Math.floor(k / 3)] >> (k % 3)) & 1) === 1;
}
