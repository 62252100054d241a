// Where a holder rides on the thickest parts of a flange, the rest buckles within the gap. Which way it goes hardly moves
// the results, but it turns on the least change, so the exact derivative is a ripple and not the trend. Dashpots across
// the gap damp that. They act on a perturbed model's change alone, and only at nodes that touch no tool.
import { dot, nodeAreas, type Vec3 } from '../../src/mesh/triangle-mesh.js';
import type { Equations } from './equations.js';
import { DOFS, translationOf } from './kernel.js';
import { isForceDriven, type NodalMatrix } from './tangent-matrix.js';

/**
 * A plate of stiffness D on a bed of stiffness k buckles under 2 sqrt(k D). For a flowing sheet that strains by e in a
 * step, D is about stress t^3 / (12 e), so k must be over 3 e stress / t. This is k against stress / t, for the 1.5 % or so of a flange.
 */
const BED = 0.05;
/** Of the thickness: a node that is further from the holder has left the gap. */
const GAP = 0.5;

interface Dashpot {
  node: number;
  normal: Vec3;
  viscosity: number;
}

export class FlangeDamper {
  private readonly areas: Float64Array;
  private dashpots: Dashpot[] = [];

  constructor(private readonly base: Equations) {
    this.areas = nodeAreas(base.model.sheet);
  }

  /** For the base model's last evaluation. */
  addTo(matrix: NodalMatrix): void {
    const { pairs, stage, scales, duration } = this.base;
    const pressed = new Uint8Array(this.areas.length);
    for (const pair of pairs) {
      const pressures = pair.column('pressure');
      pair.column('node').forEach((node, k) => (pressed[node] ||= Number(pressures[k] !== 0)));
    }
    const perArea = (BED * scales.force * duration) / scales.thickness ** 3;
    this.dashpots = [];
    for (const pair of pairs.filter(({ settings }) => isForceDriven(stage, settings.tool))) {
      const penetrations = pair.column('penetration');
      pair.column('node').forEach((node, k) => {
        if (pressed[node] || penetrations[k] === 0 || penetrations[k] < -GAP * scales.thickness) return;
        this.dashpots.push({ node, normal: pair.normal(k), viscosity: perArea * this.areas[node] });
      });
    }
    for (const { node, normal, viscosity } of this.dashpots) matrix.addSpring(node, normal, viscosity);
  }

  /** Adds what resists this change of the velocities. */
  resist(change: Float64Array, forces: Float64Array): void {
    for (const { node, normal, viscosity } of this.dashpots) {
      const force = viscosity * dot(normal, translationOf(change, node));
      for (let axis = 0; axis < 3; axis++) forces[DOFS * node + axis] -= force * normal[axis];
    }
  }
}
