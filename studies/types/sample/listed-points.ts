// A sample study of the points that a CSV file lists.
import { requireResponses } from '../evaluate/evaluate.js';
import { BATCH_SIZE, type Evaluator } from '../../plan/evaluator.js';
import type { Column } from '../../plan/formulas/interpreter.js';
import type { StudyContext, StudyRun } from '../study-type.js';
import { readLimits } from './limits.js';
import { readPointList, type PointList } from './point-list.js';
import type { ResponseStatistics, SampleFindings, SampleSettings } from './sample.js';
import type { Limits } from '../../methods/statistics.js';

export interface ListedPoint {
  /** In the CSV file. */
  line: number;
  /** Those that the file gives. */
  variables: Record<string, number>;
  responses?: Record<string, number>;
  /** Why there are no responses. */
  failed_because?: string;
}

/** The result holds every response of every point. */
const MOST_VALUES = 5_000_000;

async function evaluateRows(
  evaluator: Evaluator,
  list: PointList,
  size: number,
  responses: readonly string[],
): Promise<ListedPoint[]> {
  const points: ListedPoint[] = [];
  for (let from = 0; from < size; from += BATCH_SIZE) {
    const count = Math.min(BATCH_SIZE, size - from);
    const values = new Map([...list.values].map(([name, column]) => [name, column.slice(from, from + count)]));
    const batch = await evaluator.evaluate({ count, values });
    for (let row = 0; row < count; row++) {
      const at = (names: readonly string[]): Record<string, number> =>
        Object.fromEntries(names.map((name) => [name, batch.values.get(name)![row]]));
      const failure = batch.failures.get(row);
      const outcome = failure === undefined ? { responses: at(responses) } : { failed_because: failure };
      points.push({ line: list.lines[from + row], variables: at(list.names), ...outcome });
    }
  }
  return points;
}

export function prepareListed(
  file: string,
  settings: SampleSettings,
  context: StudyContext,
  statisticsOf: (values: Column, probabilities: number[], limits?: Limits) => ResponseStatistics,
): StudyRun<SampleFindings> | undefined {
  const { source, responses } = context;
  requireResponses(context);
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
  if (size * responses.length > MOST_VALUES) {
    source.report(['study', 'points'], `its rows times the responses may be ${MOST_VALUES} at most; split the file`);
  }
  return {
    method: 'points',
    evaluations: { count: size, exact: true },
    async run({ evaluator, warn }) {
      const points = await evaluateRows(evaluator, list, size, responses);
      const answers = points.flatMap((point) => (point.responses ? [point.responses] : []));
      if (size < list.count) warn(`max_evaluations cut the list from ${list.count} points to ${size}.`);
      if (answers.length < size) warn('The statistics leave out the failed evaluations, so they may look too good.');
      const statistics = responses.map((name) => {
        const values = Float64Array.from(answers, (answer) => answer[name]);
        return [name, statisticsOf(values, settings.quantiles, limits.get(name))];
      });
      const status = size < list.count ? 'max_evaluations' : 'completed';
      return { status, method: 'points', over: 'points', points, statistics: Object.fromEntries(statistics) };
    },
  };
}
