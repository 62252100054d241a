// Where a run starts, and the state that it hands on.
import { RunError } from '../../src/errors.js';
import { durationOf } from '../../src/model/curve.js';
import type { Model } from '../../src/model/model.js';
import { blankShape, type SheetLayer, type SheetState, type ToolStop } from '../../src/model/sheet-state.js';
import { Kinematics } from '../../src/results/kinematics.js';
import type { Frame } from '../../src/results/result.js';

/** What a solver reads of a state. Without layers, the sheet is free of stress and strain. */
export type Start = Omit<SheetState, 'materialAxes' | 'layers'> & Partial<SheetState>;

/** `frame` is the run's last. */
export function stateOf(frame: Frame, layers: SheetLayer[][], stops: ToolStop[]): SheetState {
  const { sheet, symmetry, positions, thickness, time, velocities, tools } = frame;
  const kinematics = new Kinematics(sheet);
  const materialAxes = new Float64Array(3 * thickness.length);
  for (const element of thickness.keys()) materialAxes.set(kinematics.axes(element, positions)[0], 3 * element);
  return { sheet, symmetry, positions, thickness, materialAxes, layers, press: { time, velocities, tools, stops } };
}

const areEqual = (a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean =>
  a.length === b.length && a.every((value, k) => value === b[k]);

/** The state to start from, or else the blank. */
export function startOf(model: Model, from?: SheetState): Start {
  if (!from) return blankShape(model);
  const [own, given] = [model.sheet, from.sheet];
  const [ownParts, givenParts] = [own, given].map(({ parts }) =>
    Float64Array.from(parts.flatMap(({ elementCount, material }) => [elementCount, material.thickness])),
  );
  if (!(
    areEqual(own.triangles, given.triangles) &&
    areEqual(own.coordinates, given.coordinates) &&
    areEqual(ownParts, givenParts)
  )) {
    throw new RunError(
      "The state to go on from is of another blank. Give the model the state's mesh, parts and thickness.",
    );
  }
  if (from.press && from.press.tools.length !== model.tools.length) {
    throw new RunError(
      "The state to go on from lies in other tools. Leave out its `press` to put it into this model's.",
    );
  }
  return from;
}

/** The model with the stages, or the parts of them, that lie between two times. */
export function modelBetween(model: Model, from = -Infinity, until = Infinity): Model {
  if (from === -Infinity && until === Infinity) return model;
  const stages = model.stages
    .map((stage) => ({
      ...stage,
      wholeDuration: durationOf(stage),
      start: Math.max(stage.start, from),
      end: Math.min(stage.end, until),
    }))
    .filter(({ start, end }) => end > start);
  if (stages.length > 0) return { ...model, stages };
  const span = `from ${model.stages[0].start} to ${model.stages.at(-1)!.end}`;
  throw new RunError(
    `Nothing is left to run between times ${from} and ${until}: the stages go ${span}. To run them all on a formed sheet, leave out its state's \`press\`.`,
  );
}
