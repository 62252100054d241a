import { durationOf } from '../../src/model/curve.js';
import type { Model, Stage } from '../../src/model/model.js';
import type { Start } from '../common/state.js';
import {
  DOFS,
  Tangent,
  Touching,
  type FlowKernel,
  type FlowTable,
  type TangentMode,
  type TouchingMode,
} from './kernel.js';
import { StageLoads } from './loads.js';
import { NodeThickness } from './node-thickness.js';
import { Pair } from './pair.js';
import { Part } from './part.js';
import { scalesOf, type Scales } from './scales.js';
import { writeSmoothSurface } from './smooth-surface.js';
import { StopSprings } from './stop-springs.js';
import type { Jacobian, TangentMatrix } from './tangent-matrix.js';
import { addScaled, largestMagnitude } from '../../src/maths/long-vectors.js';

/** One model's state, and its equations of equilibrium for the mean velocities of one time step. */
export class Equations {
  readonly nodeCount: number;
  readonly scales: Scales;
  readonly parts: Part[];
  readonly stopSprings: StopSprings;
  /** At the start of the step. For a tool, its displacement. */
  readonly positions: Float64Array;
  /** Of the last evaluation. */
  readonly velocities: Float64Array;
  /** On each unknown in the last evaluation: the net force, that of nodal loads and tools, and that of tools alone. */
  readonly forces: Float64Array;
  readonly externalForces: Float64Array;
  readonly contactForces: Float64Array;
  /** The step's nodal loads and prescribed velocities. */
  readonly applied: Float64Array;
  readonly prescribed: Float64Array;
  /** For each unknown, the length that makes it a linear velocity; zero if it is prescribed. */
  readonly weights: Float64Array;
  /** Of the stage's last committed step. The duration is zero before the first. */
  readonly past: { velocities: Float64Array; duration: number };
  stage!: Stage;
  loads!: StageLoads;
  pairs: Pair[] = [];
  time = 0;
  duration = 0;
  /** Of the load from pressure on each element, the root of the sum of squares. */
  pressureLoad = 0;
  private extrapolation = 0;
  private readonly thickness: NodeThickness;
  private readonly flowVelocities: Float64Array;
  private readonly correction: Float64Array;
  private readonly step: FlowTable<'Step'>;
  private readonly surfaces: number[];

  /** A perturbed model shares the tools that it leaves unchanged with its `base`. */
  constructor(
    private readonly kernel: FlowKernel,
    readonly matrix: TangentMatrix,
    readonly model: Model,
    readonly start: Start,
    base?: Equations,
  ) {
    const { sheet, tools } = model;
    this.nodeCount = sheet.coordinates.length / 3;
    this.scales = scalesOf(sheet);
    this.parts = sheet.parts.map((part) => new Part(kernel, matrix, sheet, part));
    this.surfaces = tools.map((tool, k) =>
      tool.coordinates === base?.model.tools[k].coordinates
        ? base.surfaces[k]
        : writeSmoothSurface(kernel, tool, (base ?? this).start.symmetry, (base ?? this).scales.thickness),
    );
    const nodal = (): Float64Array => kernel.float64s(DOFS * (this.nodeCount + tools.length));
    [this.positions, this.velocities, this.flowVelocities, this.forces] = [nodal(), nodal(), nodal(), nodal()];
    [this.contactForces, this.applied, this.prescribed, this.weights] = [nodal(), nodal(), nodal(), nodal()];
    [this.externalForces, this.correction] = [nodal(), nodal()];
    this.past = { velocities: nodal(), duration: 0 };
    start.layers?.forEach((layers, k) => this.parts[k].writeState(layers, start.thickness));
    start.press?.tools.forEach(({ displacement }, k) => this.positions.set(displacement, DOFS * (this.nodeCount + k)));
    start.positions.forEach((value, k) => (this.positions[DOFS * Math.floor(k / 3) + (k % 3)] = value));
    this.thickness = new NodeThickness(kernel, sheet, this.parts);
    this.stopSprings = new StopSprings(this, start.press?.stops);
    this.step = kernel
      .table('Step')
      .set(0, { positions: this.positions.byteOffset, velocities: this.velocities.byteOffset });
  }

  beginStage(index: number): void {
    const { kernel, matrix, model } = this;
    const stage = (this.stage = model.stages[index]);
    this.loads = new StageLoads(model, stage);
    this.loads.free.forEach((free, k) => (this.weights[k] = free * (k % DOFS < 3 ? 1 : this.scales.elementSize)));
    this.pairs = stage.contact.pairs.map(
      (pair) => new Pair(kernel, matrix, model.sheet, stage, pair, this.surfaces[pair.tool], this.thickness.halves),
    );
    for (const part of this.parts) part.beginStage(durationOf(stage));
    this.velocities.fill(0);
    this.past.velocities.fill(0);
    this.past.duration = 0;
  }

  /** `from` and `to` are shares of the stage. */
  beginStep(from: number, to: number): void {
    const { start, end, stepping } = this.stage;
    const { thickness, elementSize } = this.scales;
    const time = (this.time = to === 1 ? end : start + to * (end - start));
    const duration = (this.duration = (to - from) * (end - start));
    this.loads.findVelocities(time - duration, time, this.prescribed);
    this.thickness.predict(this.past.duration > 0 ? duration / this.past.duration : 0);
    this.loads.findForces(time, this.applied);
    const pressures = this.parts.map((_, index) => this.loads.pressureOn(index, time));
    this.parts.forEach((part, index) => part.setPressure(pressures[index]));
    this.pressureLoad = Math.max(...pressures.map(Math.abs)) * elementSize ** 2 * Math.sqrt(this.nodeCount);
    const maxPenetration = 2 * thickness + elementSize + 2 * duration * largestMagnitude(this.prescribed);
    for (const pair of this.pairs) pair.beginStep(maxPenetration);

    const implicitness = this.past.duration > 0 ? stepping.implicitness : 1;
    this.extrapolation = (2 * (1 - implicitness) * duration) / (duration + this.past.duration);
    const flowVelocities = (implicitness < 1 ? this.flowVelocities : this.velocities).byteOffset;
    this.step.set(0, { duration, implicitness, extrapolation: 1 + this.extrapolation, flowVelocities });
  }

  /** Sets `forces`. */
  evaluate(velocities: Float64Array, touching: TouchingMode = Touching.found): void {
    this.evaluateContact(velocities, touching);
    this.evaluateSheet(Tangent.none);
  }

  /**
   * Assembles the matrix, and sets `forces` for the model of contact that it is made for. `correctionShare` is how much
   * of the last matrix's correction led to these velocities. For `leastSlope`, see kernel/step.ts.
   */
  linearise(velocities: Float64Array, tangent: TangentMode, correctionShare: number, leastSlope: number): void {
    this.matrix.clear();
    this.step.set(0, { correctionShare, leastSlope });
    this.evaluateContact(velocities, Touching.linear, tangent);
    this.evaluateSheet(tangent);
  }

  /** Straight after `linearise`, sets `forces` as they would be with the stretching that this correction's turns bring. */
  evaluateStretching(correction: Float64Array): void {
    this.correction.set(correction);
    this.step.set(0, { correction: this.correction.byteOffset });
    this.evaluateSheet(Tangent.keep);
    this.step.set(0, { correction: 0 });
  }

  /** Turns the forces of the last evaluation into those of the curved tools, for the same nodes in contact. */
  correctContact(): void {
    addScaled(this.forces, -1, this.contactForces, this.forces);
    this.evaluateContact(this.velocities, Touching.held);
    addScaled(this.forces, 1, this.contactForces, this.forces);
  }

  /** Sets `contactForces` and `externalForces` alone. */
  evaluateContact(
    velocities: Float64Array,
    touching: TouchingMode = Touching.found,
    tangent: TangentMode = Tangent.none,
  ): void {
    this.velocities.set(velocities);
    this.contactForces.fill(0);
    this.step.set(0, { forces: this.contactForces.byteOffset, tangent, touching });
    for (const pair of this.pairs) pair.evaluate(this.step.address);
    addScaled(this.applied, 1, this.contactForces, this.externalForces);
    this.stopSprings.evaluate();
    if (tangent !== Tangent.none) this.stopSprings.addStiffness(this.matrix);
  }

  /** Assembles the true derivative of the last evaluation, and changes no state. */
  differentiate(jacobian: Jacobian): void {
    jacobian.clear();
    for (const each of [...this.parts, ...this.pairs]) each.differentiate(this.step.address, jacobian.address);
    this.stopSprings.addStiffness(jacobian);
  }

  /** Assembles the matrix of the sheet alone and at rest. Only for the start of a stage. */
  assembleAtRest(): void {
    this.matrix.clear();
    this.evaluateSheet(Tangent.secant);
  }

  private evaluateSheet(tangent: TangentMode): void {
    this.forces.set(this.externalForces);
    if (this.extrapolation > 0) {
      addScaled(this.velocities, -1, this.past.velocities, this.flowVelocities);
      addScaled(this.velocities, this.extrapolation, this.flowVelocities, this.flowVelocities);
    }
    this.step.set(0, { forces: this.forces.byteOffset, tangent });
    for (const part of this.parts) part.evaluate(this.step.address);
  }

  strainGrowth(): number {
    return Math.max(...this.parts.map((part) => part.strainGrowth(this.step.address)));
  }

  /** Moves on to the end of the step, with the velocities of the last evaluation. */
  commit(): void {
    for (const part of this.parts) part.commit(this.step.address);
    for (const pair of this.pairs) pair.commit();
    this.thickness.commit();
    addScaled(this.positions, this.duration, this.velocities, this.positions);
    this.past.velocities.set(this.velocities);
    this.past.duration = this.duration;
    this.stopSprings.find();
  }
}
