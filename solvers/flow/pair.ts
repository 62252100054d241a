import { nodeAreas, type Vec3 } from '../../src/mesh/triangle-mesh.js';
import { durationOf } from '../../src/model/curve.js';
import type { Material } from '../../src/model/material.js';
import { trianglesOf, type ContactPair, type Sheet, type Stage } from '../../src/model/model.js';
import type { ContactCount } from '../../src/results/step.js';
import { thicknessStiffness } from '../contact/sheet-stiffness.js';
import type { FlowKernel, FlowTable } from './kernel.js';
import { typicalStress } from './scales.js';
import { isForceDriven, type TangentMatrix } from './tangent-matrix.js';

/** A node sticks by friction of coefficient 1, which also acts on this multiple of the last step's pressure. */
const HOLDING = 100;
/**
 * Friction resists a speed, so a node that should stick creeps, and a sheet that creeps over a punch's nose thins too
 * much. Against Young's modulus, the thickness and the stage's length, this keeps the creep to a share of the thickness.
 */
const LEAST_FRICTION_PENALTY = 0.05;
/** Regularised friction has developed, and its node slips, at this share of Coulomb's force. */
const DEVELOPED = 0.95;
/** A mid-surface that starts further behind a tool than this share of the thickness is on its wrong side. */
const BEHIND = 0.25;

function writeFriction(kernel: FlowKernel, { stick, friction }: ContactPair, material: Material, stage: Stage): number {
  const table = kernel.table('Friction');
  const perStress = material.thickness * durationOf(stage);
  // A node that is held against a force of stress times thickness squared creeps by 1/1000 of a thickness.
  if (stick) table.set(0, { coefficient: 1, penalty: 1e3 * typicalStress(material) * perStress });
  else if (friction) {
    const penalty = Math.max(friction.penalty, LEAST_FRICTION_PENALTY * material.young * perStress);
    table.set(0, { coefficient: friction.coefficient, penalty, smooth: Number(friction.regularization === 'tanh') });
  }
  return table.address;
}

/** One stage's contact of a part of the sheet with a tool, in the kernel's memory. */
export class Pair {
  /** At the stage's start, the node nearest to the tool was behind it. */
  facesAway = false;
  private readonly contacts: FlowTable<'Contact'>;
  private readonly slips: FlowTable<'Slip'>;
  private readonly feet: FlowTable<'Foot'>;
  private readonly header: FlowTable<'Pair'>;
  private readonly thickness: number;

  constructor(
    private readonly kernel: FlowKernel,
    matrix: TangentMatrix,
    sheet: Sheet,
    stage: Stage,
    readonly settings: ContactPair,
    surface: number,
    halfThickness: Float64Array,
  ) {
    const { material } = sheet.parts[settings.part];
    this.thickness = material.thickness;
    const triangles = trianglesOf(sheet, sheet.parts[settings.part]);
    const areas = nodeAreas({ coordinates: sheet.coordinates, triangles });
    const nodes = [...new Set(triangles)].sort((a, b) => a - b);
    const toolNode = sheet.coordinates.length / 3 + settings.tool;
    const driven = isForceDriven(stage, settings.tool);
    this.feet = kernel.table('Foot', nodes.length);
    this.contacts = kernel.table('Contact', nodes.length);
    this.slips = kernel.table('Slip', nodes.length);
    nodes.forEach((node, index) => {
      const diagonalBlock = matrix.blockAddress(node, node);
      const couplingBlock = driven ? matrix.blockAddress(toolNode, node) : 0;
      const penalty = Math.min(settings.penalty, thicknessStiffness(material, areas[node] * material.thickness));
      this.contacts.set(index, { node, diagonalBlock, couplingBlock, penalty });
    });
    this.header = kernel.table('Pair').set(0, {
      tool: surface,
      toolNode,
      toolBlock: matrix.blockAddress(toolNode, toolNode),
      count: nodes.length,
      contacts: this.contacts.address,
      neighbourhoods: kernel.table('Neighbourhood', nodes.length).address,
      feet: this.feet.address,
      slips: this.slips.address,
      models: kernel.table('NormalContact', nodes.length).address,
      friction: writeFriction(kernel, settings, material, stage),
      holding: settings.stick ? HOLDING : 0,
      offsets: stage.contact.withThickness ? halfThickness.byteOffset : 0,
      rimWidth: material.thickness,
    });
  }

  beginStep(maxPenetration: number): void {
    this.header.set(0, { maxPenetration });
  }

  /** From now on, the nodes touch where they do in the last evaluation of this pair of a nearly equal model. */
  guideBy(guide: Pair): void {
    this.header.set(0, { guide: guide.header.address });
  }

  evaluate(step: number): void {
    this.kernel.exports.evaluatePair(this.header.address, step);
  }

  differentiate(step: number, jacobian: number): void {
    this.kernel.exports.differentiatePair(this.header.address, step, jacobian);
  }

  commit(): void {
    this.kernel.exports.commitPair(this.header.address);
  }

  column(field: 'node' | 'penalty' | 'penetration' | 'pressure'): Float64Array {
    return this.contacts.column(field);
  }

  /** The tool's, where it last met the node of this entry. */
  normal(index: number): Vec3 {
    return [this.feet.get(index, 'nx'), this.feet.get(index, 'ny'), this.feet.get(index, 'nz')];
  }

  /** The deepest penetration of the last evaluation, or zero. */
  deepest(): number {
    return this.column('penetration').reduce((a, b) => Math.max(a, b), 0);
  }

  /** Of the last evaluation: the sum of the squares of the forces that pull, and the deepest overlap that carries none. */
  misfit(): { pull: number; overlap: number } {
    const [pressures, penetrations] = [this.column('pressure'), this.column('penetration')];
    let [pull, overlap] = [0, 0];
    for (let k = 0; k < pressures.length; k++) {
      if (pressures[k] < 0) pull += pressures[k] ** 2;
      else if (pressures[k] === 0) overlap = Math.max(overlap, penetrations[k]);
    }
    return { pull, overlap };
  }

  /** Expects an evaluation at rest. */
  noteFacing(): void {
    const { contacts, feet, thickness } = this;
    let nearest = Infinity;
    for (let k = 0; k < contacts.length; k++) {
      if (contacts.get(k, 'clearance') >= nearest) continue;
      nearest = contacts.get(k, 'clearance');
      const isOver = contacts.get(k, 'hasFoot') > 0 && feet.get(k, 'overhang') < thickness;
      this.facesAway = isOver && feet.get(k, 'distance') < -BEHIND * thickness;
    }
  }

  /** The power of Coulomb's friction at the nodes' speeds, and by how much the regularised friction falls short of it. */
  frictionPower(): { coulomb: number; shortfall: number } {
    const coefficient = this.settings.stick ? 0 : (this.settings.friction?.coefficient ?? 0);
    const power = { coulomb: 0, shortfall: 0 };
    this.forEachPressed((pressure, speed, developed) => {
      power.coulomb += coefficient * pressure * speed;
      power.shortfall += coefficient * pressure * speed * (1 - developed);
    });
    return power;
  }

  count(): ContactCount {
    const { settings } = this;
    const count = { slip: 0, stick: 0 };
    const hasFriction = settings.stick || Boolean(settings.friction?.coefficient);
    this.forEachPressed((_, __, developed) => count[hasFriction && developed < DEVELOPED ? 'stick' : 'slip']++);
    return count;
  }

  setPenalties(penalties: Float64Array): void {
    penalties.forEach((penalty, index) => this.contacts.set(index, { penalty }));
  }

  /** `developed` is the node's friction as a share of Coulomb's. */
  private forEachPressed(visit: (pressure: number, speed: number, developed: number) => void): void {
    const { contacts, slips } = this;
    for (let k = 0; k < slips.length; k++) {
      const pressure = contacts.get(k, 'pressure');
      if (!(pressure > 0)) continue;
      const speed = Math.hypot(slips.get(k, 'slipX'), slips.get(k, 'slipY'), slips.get(k, 'slipZ'));
      const secant = slips.get(k, 'secant');
      // A node that touched only after the last tangent has no record of its friction yet.
      visit(pressure, secant > 0 ? speed : 0, secant * speed);
    }
  }
}
