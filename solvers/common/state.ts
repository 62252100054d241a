// Where a run starts, and the state that it hands on.
import { RunError } from '../../src/errors.js';
import type { Model, Sheet, SheetPart } from '../../src/model/model.js';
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

/** A time within this share of a stage from its start or end is at it. */
const SAME_TIME = 1e-6;

const areEqual = (a: Float64Array | Int32Array, b: Float64Array | Int32Array): boolean =>
  a.length === b.length && a.every((value, k) => value === b[k]);

const holds = (values: Float64Array | undefined, count: number): boolean =>
  values?.length === count && values.every(Number.isFinite);

function isWhole({ sheet, positions, thickness, layers, press }: SheetState): boolean {
  if (!sheet || !holds(positions, sheet.coordinates.length) || !holds(thickness, sheet.elementIds.length)) return false;
  const hasLayers = ({ elementCount: count }: SheetPart, part: number): boolean =>
    layers?.[part]?.length > 0 &&
    layers[part].every(({ plasticStrain, stress }) => holds(plasticStrain, count) && holds(stress, 3 * count));
  return sheet.parts.every(hasLayers) && (!press || holds(press.velocities, positions.length));
}

function isSameBlank(own: Sheet, given: Sheet): boolean {
  const sectionsOf = ({ parts }: Sheet): string =>
    parts.map((part) => [part.elementCount, part.material.thickness]).join();
  return (
    areEqual(own.triangles, given.triangles) &&
    areEqual(own.coordinates, given.coordinates) &&
    sectionsOf(own) === sectionsOf(given)
  );
}

/** The state to start from, or else the blank. */
export function startOf(model: Model, from?: SheetState): Start {
  if (!from) return blankShape(model);
  if (!isWhole(from)) {
    throw new RunError(
      "`from` is no whole state: it lacks layers or values, or has some that are not finite. Give a result's `state`.",
    );
  }
  if (!isSameBlank(model.sheet, from.sheet)) {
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

/** The model with the stages, or the pieces of them, that lie between two times. */
export function modelBetween(model: Model, from = -Infinity, until = Infinity): Model {
  if (from === -Infinity && until === Infinity) return model;
  const stages = model.stages.flatMap((stage) => {
    const [start, end] = [from, until].map((time) => {
      const share = (time - stage.start) / (stage.end - stage.start);
      return share < SAME_TIME ? stage.start : share > 1 - SAME_TIME ? stage.end : time;
    });
    return end > start ? { ...stage, start, end, whole: stage.whole ?? { start: stage.start, end: stage.end } } : [];
  });
  if (stages.length > 0) return { ...model, stages };
  const [first, last] = [Math.max(from, model.stages[0].start), model.stages.at(-1)!.end];
  throw new RunError(
    until === Infinity
      ? `Nothing is left to run: the state is at time ${from}, and the stages end at ${last}. To run them all on it, leave out its \`press\`.`
      : `\`until\` is ${until}, but must be later than ${first}, where the run starts.`,
  );
}
