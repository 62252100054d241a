import { curvePoints, SHORT_RAMP } from '../../src/model/curve.js';
import type { Load, Model, NodeLoad, Stage } from '../../src/model/model.js';
import { trianglesOf } from '../../src/model/parts.js';
import { interpolate, type Polyline } from '../../src/model/polyline.js';
import { DOFS } from './kernel.js';

interface Scaled {
  /** An unknown, or for a pressure a part. */
  index: number;
  scale: number;
  points: Polyline;
  /** The time from the stage's start in which it rises to its curve, which may start at any value. */
  rise: number;
}

function meanOver(points: Polyline, from: number, to: number): number {
  const times = [from, ...points.map(([time]) => time).filter((time) => time > from && time < to), to];
  let sum = 0;
  for (let k = 1; k < times.length; k++)
    sum += (times[k] - times[k - 1]) * interpolate(points, (times[k] + times[k - 1]) / 2);
  return sum / (to - from);
}

function findFree({ sheet, tools }: Model, stage: Stage): Uint8Array {
  const nodeCount = sheet.coordinates.length / 3;
  const free = new Uint8Array(DOFS * (nodeCount + tools.length));
  for (const part of sheet.parts) {
    for (const node of trianglesOf(sheet, part)) {
      for (let dof = 0; dof < (part.kind === 'shell' ? DOFS : 3); dof++)
        free[DOFS * node + dof] = ~(stage.fixedDofs[node] >> dof) & 1;
    }
  }
  for (const { node, dof } of stage.nodeVelocities) free[DOFS * node + dof] = 0;
  for (const { tool } of stage.contact.pairs) {
    stage.toolDrives[tool].forEach(
      ({ type }, axis) => (free[DOFS * (nodeCount + tool) + axis] = Number(type === 'force')),
    );
  }
  return free;
}

/** What a stage prescribes, by unknown. */
export class StageLoads {
  /** 1 for each unknown that equilibrium decides. */
  readonly free: Uint8Array;
  private readonly velocities: Scaled[];
  private readonly forces: Scaled[];
  private readonly pressures: Scaled[];

  constructor(
    model: Model,
    private readonly stage: Stage,
  ) {
    const scaled = (index: number, { scale, curve }: Load, ramp: number): Scaled => {
      const shaping = { ramp: ramp * (stage.end - stage.start), stageEnd: stage.end, holdAtStageEnd: true };
      return {
        index,
        scale,
        points: curvePoints(curve, shaping),
        rise: ramp > 0 && curve.type === 'discrete' ? shaping.ramp : 0,
      };
    };
    const unknownOf = ({ node, dof }: NodeLoad): number => DOFS * node + dof;
    this.free = findFree(model, stage);
    this.velocities = stage.nodeVelocities.map((load) => scaled(unknownOf(load), load, 0));
    // With loads that rise, a shorter step is an easier one.
    this.forces = stage.nodeForces.map((load) => scaled(unknownOf(load), load, SHORT_RAMP));
    this.pressures = stage.pressures.map((load) => scaled(load.part, load, SHORT_RAMP));
    stage.toolDrives.forEach((drives, tool) =>
      drives.forEach((drive, axis) => {
        const index = DOFS * (model.sheet.coordinates.length / 3 + tool) + axis;
        if (drive.type === 'velocity') this.velocities.push(scaled(index, drive.load, 0));
        if (drive.type === 'force') this.forces.push(...drive.loads.map((load) => scaled(index, load, 0)));
      }),
    );
  }

  /** Means over the step, so that what is driven travels exactly as far as its curve says. */
  findVelocities(from: number, to: number, into: Float64Array): void {
    into.fill(0);
    for (const { index, scale, points } of this.velocities) into[index] = scale * meanOver(points, from, to);
  }

  findForces(time: number, into: Float64Array): void {
    into.fill(0);
    for (const force of this.forces) into[force.index] += this.valueAt(force, time);
  }

  pressureOn(part: number, time: number): number {
    return this.pressures.reduce((sum, load) => sum + (load.index === part ? this.valueAt(load, time) : 0), 0);
  }

  /** The times at which a curve turns, leaving out those of curves that are sampled more finely than `most`. */
  corners(most: number): number[] {
    const curves = [...this.velocities, ...this.forces, ...this.pressures].filter(
      ({ points }) => points.length <= most,
    );
    return [...new Set(curves.flatMap(({ points }) => points.map(([time]) => time)))];
  }

  private valueAt({ scale, points, rise }: Scaled, time: number): number {
    const elapsed = time - this.stage.start;
    return scale * interpolate(points, time) * (elapsed < rise ? elapsed / rise : 1);
  }
}
