import { durationOf, LoadHistory, SHORT_RAMP, wholeOf, type Load } from '../../src/model/curve.js';
import { trianglesOf, type Model, type NodeLoad, type Stage } from '../../src/model/model.js';
import { cornersBetween } from '../../src/model/polyline.js';
import { DOFS } from './kernel.js';

interface AppliedLoad {
  /** An unknown, or for a pressure a part. */
  index: number;
  history: LoadHistory;
  /** The time from the stage's start in which it rises to its curve, which may start at any value. */
  rise: number;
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
  private readonly velocities: AppliedLoad[];
  private readonly forces: AppliedLoad[];
  private readonly pressures: AppliedLoad[];

  constructor(
    model: Model,
    private readonly stage: Stage,
  ) {
    const applied = (index: number, load: Load, ramp: number): AppliedLoad => ({
      index,
      history: new LoadHistory(load, stage, { ramp, fallsAtEnd: false }),
      rise: load.curve.type === 'discrete' ? ramp * durationOf(stage) : 0,
    });
    const unknownOf = ({ node, dof }: NodeLoad): number => DOFS * node + dof;
    this.free = findFree(model, stage);
    this.velocities = stage.nodeVelocities.map((load) => applied(unknownOf(load), load, 0));
    // With loads that rise, a shorter step is an easier one.
    this.forces = stage.nodeForces.map((load) => applied(unknownOf(load), load, SHORT_RAMP));
    this.pressures = stage.pressures.map((load) => applied(load.part, load, SHORT_RAMP));
    stage.toolDrives.forEach((drives, tool) =>
      drives.forEach((drive, axis) => {
        const index = DOFS * (model.sheet.coordinates.length / 3 + tool) + axis;
        if (drive.type === 'velocity') this.velocities.push(applied(index, drive.load, 0));
        if (drive.type === 'force') this.forces.push(...drive.loads.map((load) => applied(index, load, 0)));
      }),
    );
  }

  /** Means over the step, so that what is driven travels exactly as far as its curve says. */
  findVelocities(from: number, to: number, into: Float64Array): void {
    into.fill(0);
    for (const { index, history } of this.velocities) into[index] = history.meanOver(from, to);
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
    const lines = [...this.velocities, ...this.forces, ...this.pressures].map(({ history }) => history.points);
    const coarse = lines.filter(({ length }) => length <= most);
    return cornersBetween(coarse, this.stage.start, this.stage.end);
  }

  private valueAt({ history, rise }: AppliedLoad, time: number): number {
    const elapsed = time - wholeOf(this.stage).start;
    return history.at(time) * (elapsed < rise ? elapsed / rise : 1);
  }
}
