import { z } from 'zod';
import { counted } from '../../../src/text/wording.js';
import { choice, csvFile, expecting, keysOf, numberBetween, wholeNumber } from '../../../src/text/yaml-schema.js';
import type { Design } from '../../methods/designs/design.js';
import { DESIGNS } from '../../methods/designs/designs.js';
import { byName, type StudyContext } from '../../methods/method.js';
import { answeredValues, statisticsOf } from '../../methods/statistics.js';
import { BATCH_SIZE, type Batch, type Evaluator, type Points } from '../../plan/evaluator.js';
import { mapColumn, type Column } from '../../plan/formulas/interpreter.js';
import { designPoints, RandomSpace } from '../../plan/variables/variables.js';
import {
  requireResponses,
  withMesh,
  type Session,
  type Settings,
  type StudyRun,
  type StudyType,
} from '../study-type.js';
import { summarizeSample, type ListedPoint, type Over, type SampleFindings } from './findings.js';
import { limitsSchema, outsideLimits, readLimits } from './limits.js';
import { readPointList } from './point-list.js';

/** Quantiles need every value in memory. */
const MAX_SAMPLES = 1e8;
/** A grid's outer levels, in standard normal units. */
const GRID_REACH = 3;
/** The result holds every response of every listed point. */
const MOST_LISTED_VALUES = 5_000_000;
const LEAVES_OUT = 'The statistics leave out the failed evaluations, so they may look too good.';

const shape = {
  method: choice(keysOf(DESIGNS)).default('lhs').describe('The design of the points.'),
  samples: wholeNumber(1, MAX_SAMPLES)
    .optional()
    .describe('The number of points. Default: 100; 10,000 for formulas alone'),
  over: choice(['random', 'design'])
    .optional()
    .describe(
      'Vary the random variables, or the design variables over their ranges. Default: `random`, if the plan has any',
    ),
  points: csvFile
    .optional()
    .describe('Evaluates its rows in place of a design. Its headings name variables, and the others stay nominal.'),
  limits: limitsSchema.describe('Limits of responses, for Cp and Cpk: one or both, or `[lower, upper]`.'),
  quantiles: z
    .array(numberBetween(0, 1), expecting('a list such as [0.05, 0.5, 0.95]'))
    .default([0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99])
    .describe("The probabilities at which each response's quantiles are given."),
};

type SampleSettings = Settings<typeof shape>;

/** Gives the function that turns points of the unit cube into points to evaluate. */
function placement({ variables, costly }: StudyContext, over: Over, design: Design): (unit: Column[]) => Points {
  if (over === 'design') {
    const inRanges = (unit: Column[]): Column[] =>
      variables.design.map(({ lower, upper }, axis) => mapColumn(unit[axis], (t) => (1 - t) * lower + t * upper));
    return (unit) => designPoints(variables, inRanges(unit));
  }
  const space = new RandomSpace(variables);
  const onGrid = (column: Column): Column => mapColumn(column, (t) => GRID_REACH * (2 * t - 1));
  return (unit) => (design.gridSize ? space.points(unit.map(onGrid)) : space.drawn(unit, costly));
}

/** How many points the plan asks for. Reports a design that cannot be made. */
function sizeOf(settings: SampleSettings, dimension: number, { source, costly }: StudyContext): number {
  const { method, samples, max_evaluations: budget } = settings;
  const design: Design = DESIGNS[method];
  const size = design.gridSize?.(dimension, samples) ?? samples ?? Math.min(costly ? 100 : 10_000, budget);
  const grid = `a ${method} design of ${counted(dimension, 'variable')} has ${counted(size, 'point')}`;
  const refusal = design.refuse?.(dimension, Math.min(size, budget));
  if (refusal) source.report(['study', 'method'], `${refusal}; use method: random`);
  else if (design.gridSize && size > Math.min(budget, MAX_SAMPLES)) {
    const limit = size > MAX_SAMPLES ? 'too many' : 'more than max_evaluations';
    source.report(['study', 'method'], `${grid}, which is ${limit}; use lhs or sobol, or vary fewer variables`);
  } else if (samples !== undefined && samples !== size) source.warn(['study', 'samples'], `${grid}, not ${samples}`);
  return size;
}

/** Each response's values, from the evaluations that gave an answer. `next` gives a range of the points. */
async function collect(
  evaluator: Evaluator,
  next: (count: number, from: number) => Points,
  size: number,
  names: readonly string[],
  onBatch?: (batch: Batch) => void,
): Promise<Column[]> {
  const columns = names.map(() => new Float64Array(size));
  let answered = 0;
  for (let done = 0; done < size; done += BATCH_SIZE) {
    const batch = await evaluator.evaluate(next(Math.min(BATCH_SIZE, size - done), done));
    names.forEach((name, index) => columns[index].set(answeredValues(batch, name), answered));
    answered += batch.count - batch.failures.size;
    onBatch?.(batch);
  }
  return columns.map((column) => column.subarray(0, answered));
}

/** Of the points that a CSV file lists. */
function prepareListed(
  file: string,
  settings: SampleSettings,
  context: StudyContext,
): StudyRun<SampleFindings> | undefined {
  const { source, responses, variables } = context;
  const clashes = { samples: settings.samples, over: settings.over, method: settings.method !== 'lhs' };
  for (const [key] of Object.entries(clashes).filter(([, isGiven]) => isGiven)) {
    source.report(['study', key], 'the file of points takes the place of a design; remove this key, or points');
  }
  const limits = readLimits(settings.limits, context);
  const absence = source.files.absence(file);
  if (absence) return void source.report(['study', 'points'], absence);
  const list = source.attempt(() => readPointList(file, context));
  if (!list) return undefined;
  const size = Math.min(list.count, settings.max_evaluations);
  if (size * responses.length > MOST_LISTED_VALUES) {
    source.report(
      ['study', 'points'],
      `its rows times the responses may be ${MOST_LISTED_VALUES} at most; split the file`,
    );
  }
  const rows = (count: number, from: number): Points => ({
    count,
    values: new Map([...list.values].map(([name, column]) => [name, column.slice(from, from + count)])),
  });
  const run = async ({ evaluator, warn }: Session): Promise<SampleFindings> => {
    const points: ListedPoint[] = [];
    const columns = await collect(evaluator, rows, size, responses, ({ count, values, failures }) => {
      for (let row = 0; row < count; row++) {
        const at = (names: readonly string[]): Record<string, number> =>
          byName(names, (name) => values.get(name)![row]);
        const outcome = failures.has(row) ? { failed_because: failures.get(row) } : { responses: at(responses) };
        points.push({ line: list.lines[points.length], variables: at(list.names), ...outcome });
      }
    });
    if (size < list.count) warn(`max_evaluations cut the list from ${list.count} points to ${size}.`);
    if (columns[0].length < size) warn(LEAVES_OUT);
    const statistics = byName(responses, (name, k) => statisticsOf(columns[k], settings.quantiles, limits.get(name)));
    const status = size < list.count ? 'max_evaluations' : 'completed';
    return { status, method: 'points', over: 'points', points, statistics };
  };
  return withMesh({ method: 'points', evaluations: { count: size, exact: true }, run }, variables, 'both');
}

/** The responses' scatter, over the random variables or over the design variables' ranges. */
export const sampleStudy: StudyType<typeof shape, SampleFindings> = {
  shape,
  summarize: summarizeSample,
  prepare(settings, context) {
    const { variables, responses, source } = context;
    requireResponses(context);
    if (settings.points !== undefined) return prepareListed(settings.points, settings, context);
    const { method, over = variables.random.length > 0 ? 'random' : 'design' } = settings;
    const dimension = variables[over].length;
    if (dimension === 0) {
      const missing = settings.over ? `no ${over} variables` : 'nothing to vary';
      source.report(['study', 'over'], `the plan has ${missing}; give a variable a distribution, or lower and upper`);
      return undefined;
    }
    const design: Design = DESIGNS[method];
    if (design.gridSize && over === 'random') {
      const caveat = 'a grid shows how the responses change, but its statistics are not those of production';
      source.warn(['study', 'method'], `${caveat}; use lhs or sobol for those`);
    }
    const limits = readLimits(settings.limits, context);
    const wanted = sizeOf(settings, dimension, context);
    const size = Math.min(wanted, settings.max_evaluations);
    let answers = 0;
    const study: StudyRun<SampleFindings> = {
      method,
      evaluations: { count: size, exact: true },
      async run({ evaluator, generator, warn }) {
        const [unitPoints, place] = [design.points(dimension, size, generator), placement(context, over, design)];
        const columns = await collect(evaluator, (count) => place(unitPoints(count)), size, responses);
        answers = columns[0].length;
        if (size < wanted) warn(`max_evaluations cut the sample from ${wanted} points to ${size}.`);
        if (answers < size) warn(LEAVES_OUT);
        const statistics = byName(responses, (name, k) =>
          statisticsOf(columns[k], settings.quantiles, limits.get(name)),
        );
        return { status: size < wanted ? 'max_evaluations' : 'completed', method, over, statistics };
      },
    };
    if (over === 'design' || limits.size === 0 || design.gridSize) return withMesh(study, variables, over);
    return withMesh(study, variables, over, ({ statistics }, estimate) => ({
      outside: outsideLimits(statistics, answers, estimate, new RandomSpace(variables)),
    }));
  },
};
