import { RunError } from '../../errors.js';
import type { SolveResult } from '../result.js';
import { EXTREMES, wrinkling } from './extremes.js';
import { FLANGE } from './flange.js';
import { displacement, thicknessAt } from './material-point.js';
import { toolIndex, type Measure, type MeasureArgument, type MeasureOptions } from './measure.js';
import { springback } from './springback.js';
import { force, peakForce } from './tool-force.js';

/** Every result function, by its name in formulas. */
export const MEASURES: ReadonlyMap<string, Measure> = new Map([
  ...Object.entries(EXTREMES),
  ['wrinkling', wrinkling],
  ['springback', springback],
  ['thickness_at', thicknessAt],
  ['displacement_x', displacement(0)],
  ['displacement_y', displacement(1)],
  ['displacement_z', displacement(2)],
  ...Object.entries(FLANGE),
  ['force_x', force(0)],
  ['force_y', force(1)],
  ['force_z', force(2)],
  ['peak_force', peakForce],
]);

/** Says what is wrong with a call, if anything is. Any number may stand in for one that is not yet known. */
export function checkMeasure(
  { model, solver }: Pick<SolveResult, 'model' | 'solver'>,
  name: string,
  args: readonly MeasureArgument[],
): string | undefined {
  const measure = MEASURES.get(name);
  if (!measure) return `there is no result function ${name}(); use one of ${[...MEASURES.keys()].join(', ')}`;
  const { parameters } = measure;
  const fits = parameters.every(({ type }, index) => typeof args[index] === (type === 'tool' ? 'string' : 'number'));
  if (!fits || args.length !== parameters.length) {
    const usage = parameters.map((parameter) => (parameter.type === 'tool' ? `'${parameter.name}'` : parameter.name));
    return `${name}() has the wrong arguments; write ${name}(${usage.join(', ')})`;
  }
  const unknownTool = args.find((value) => typeof value === 'string' && toolIndex(model, value) < 0);
  if (unknownTool !== undefined) {
    const tools = model.tools.map((tool) => `'${tool.name}'`).join(', ');
    return `the model has no tool '${unknownTool}'; ${tools ? `use one of ${tools}` : 'it has no tools at all'}`;
  }
  const reason = measure.unsuitable?.(model, solver);
  return reason && `${name}() ${reason}`;
}

/** The value of `name(...args)`. Throws a `RunError` for a call that `checkMeasure` refuses. */
export function evaluateMeasure(
  result: SolveResult,
  name: string,
  args: readonly MeasureArgument[] = [],
  options: MeasureOptions = {},
): number {
  const problem = checkMeasure(result, name, args);
  if (problem) throw new RunError(problem);
  if (args.some((value) => typeof value === 'number' && !Number.isFinite(value))) {
    throw new RunError(`${name}(${args.join(', ')}) has an argument that is not a finite number`);
  }
  return MEASURES.get(name)!.evaluate(result, args, options);
}
