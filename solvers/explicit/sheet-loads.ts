import { add, areaVector, scale, vectorAt } from '../../src/mesh/triangle-mesh.js';
import type { NodeLoad, Stage } from '../../src/model/model.js';
import { applyEdgeConditions } from './edge-conditions.js';
import type { TableOf } from './explicit-kernel.js';
import { VELOCITY } from './nodes.js';
import type { LoadTable } from './load-table.js';
import type { Simulation } from './simulation.js';

/** The element has no rotations to load or to drive. */
const isTranslation = ({ dof }: NodeLoad): boolean => dof < 3;

/** One stage's supports, velocities, forces and pressures on the sheet. Making it puts them in force. */
export class SheetLoads {
  /** The boundary edges that keep their slope. */
  readonly clampedEdges: number[];
  private readonly forces: NodeLoad[];
  private readonly velocities: NodeLoad[];

  constructor(
    private readonly simulation: Simulation,
    private readonly stage: Stage,
    private readonly loadTable: LoadTable,
  ) {
    const { sheet, table } = simulation;
    this.forces = stage.nodeForces.filter(isTranslation);
    this.velocities = stage.nodeVelocities.filter((load) => isTranslation(load) && load.scale !== 0);

    const fixed = stage.fixedDofs.slice();
    for (const { node, dof, scale } of stage.nodeVelocities) if (scale === 0) fixed[node] |= 1 << dof;
    this.clampedEdges = applyEdgeConditions(sheet, fixed);
    sheet.nodes.held = fixed.slice();
    for (const { node, dof } of this.velocities) sheet.nodes.held[node] |= 1 << dof;
    simulation.energies.countAs('loadWork', () => sheet.nodes.stop(fixed));
    sheet.nodes.updateInertia();
    sheet.nodes.clearLoads();

    table.set(0, { forces: this.write(this.forces, 'force').address, forceCount: this.forces.length });
    table.set(0, {
      velocities: this.write(this.velocities, 'velocity').address,
      velocityCount: this.velocities.length,
    });
    sheet.parts.forEach((_, part) => {
      const pressures = stage.pressures.filter((pressure) => pressure.part === part);
      sheet.partTable.set(part, { pressure: pressures.length > 0 ? loadTable.sumOf(pressures, 'force') : 0 });
    });
  }

  /** The time from which nothing changes any more; undefined if something still does at the stage's end. */
  restTime(): number | undefined {
    const { loadTable, stage } = this;
    if (this.velocities.some((load) => loadTable.historyOf(load).at(Infinity) !== 0)) return undefined;
    const loads = [...this.forces, ...this.velocities, ...stage.pressures];
    const rest = loads.reduce((time, load) => Math.max(time, loadTable.historyOf(load).lastChange()), stage.start);
    return rest <= stage.end ? rest : undefined;
  }

  /** x, y, z for each node: the forces and pressures at the stage's end, on the given shape. */
  finalForces(coordinates: Float64Array): Float64Array {
    const { triangles, parts } = this.simulation.sheet.mesh;
    const forces = new Float64Array(coordinates.length);
    for (const load of this.forces)
      forces[3 * load.node + load.dof] += this.loadTable.historyOf(load).at(this.stage.end);
    for (const load of this.stage.pressures) {
      const { firstElement, elementCount } = parts[load.part];
      const pressure = this.loadTable.historyOf(load).at(this.stage.end);
      for (let element = firstElement; element < firstElement + elementCount; element++) {
        const share = scale(areaVector({ coordinates, triangles }, element), pressure / 3);
        for (const node of vectorAt(triangles, element)) forces.set(add(vectorAt(forces, node), share), 3 * node);
      }
    }
    return forces;
  }

  private write(loads: NodeLoad[], kind: 'force' | 'velocity'): TableOf<'NodeLoad'> {
    const { blocks, laneOf } = this.simulation.sheet.nodes;
    const table = this.simulation.kernel.table('NodeLoad', loads.length);
    loads.forEach(({ node, dof, scale, curve }, k) => {
      const velocity = blocks.laneAddress(laneOf[node], VELOCITY[dof]);
      const mass = blocks.laneAddress(laneOf[node], 'mass');
      table.set(k, { velocity, mass, scale, signal: this.loadTable.curve(curve, kind) });
    });
    return table;
  }
}
