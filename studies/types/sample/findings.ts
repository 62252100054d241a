import type { ConvergedFigure } from '../../../src/refinement/findings.js';
import { legible, share, table } from '../../../src/text/wording.js';
import type { DESIGNS } from '../../methods/designs/designs.js';
import type { Moments, ResponseStatistics } from '../../methods/statistics.js';
import type { BaseFindings } from '../study-type.js';

export interface ListedPoint {
  /** In the CSV file. */
  line: number;
  /** Those that the file gives. */
  variables: Record<string, number>;
  responses?: Record<string, number>;
  /** Why there are no responses. */
  failed_because?: string;
}

export type Over = 'random' | 'design';

export interface SampleFindings extends BaseFindings {
  method: keyof typeof DESIGNS | 'points';
  /** Which variables were varied. */
  over: Over | 'points';
  /** Where the plan lists them. */
  points?: ListedPoint[];
  /** Over the evaluations that gave an answer. */
  statistics: Record<string, ResponseStatistics>;
}

export function momentsTable(statistics: Record<string, Moments>): string[] {
  const rows = Object.entries(statistics).map(([name, { mean, std, min, max }]) => [
    name,
    legible(mean),
    legible(std, 3),
    legible(min),
    legible(max),
  ]);
  return table([['', 'mean', 'std', 'min', 'max'], ...rows]);
}

function quantileTable(statistics: Record<string, ResponseStatistics>): string[] {
  const probabilities = Object.keys(Object.values(statistics)[0].quantiles);
  if (probabilities.length === 0) return [];
  const rows = Object.entries(statistics).map(([name, { quantiles }]) => [
    name,
    ...probabilities.map((probability) => legible(quantiles[probability])),
  ]);
  return [
    '',
    'Quantiles:',
    ...table([['', ...probabilities.map((each) => `${legible(100 * Number(each), 8)} %`)], ...rows]),
  ];
}

export const capabilityIndices = ({ cp, cpk }: ResponseStatistics): string[] =>
  Object.entries({ Cp: cp, Cpk: cpk }).flatMap(([label, value]) =>
    typeof value === 'number' ? `${label} ${value.toFixed(2)}` : [],
  );

function capabilityLine(name: string, statistics: ResponseStatistics, converged?: ConvergedFigure): string[] {
  const { limits, outside } = statistics;
  if (!limits || outside === undefined) return [];
  const { lower, upper } = limits;
  const beyond = [
    ...(lower === undefined ? [] : [`below ${lower}`]),
    ...(upper === undefined ? [] : [`above ${upper}`]),
  ];
  const range = converged ? ` (on a converged mesh, ${converged.interval.map(share).join(' to ')} of the parts)` : '';
  const found = `${name} is ${beyond.join(' or ')} in ${outside ? share(outside) : 'none'} of the samples${range}`;
  return [`${[found, ...capabilityIndices(statistics)].join('; ')}.`];
}

const MOST_POINTS_SHOWN = 40;

function pointsTable(points: ListedPoint[], responses: string[]): string[] {
  const names = Object.keys(points[0].variables);
  const rows = points
    .slice(0, MOST_POINTS_SHOWN)
    .map((point) => [
      `${point.line}`,
      ...names.map((name) => legible(point.variables[name], 6)),
      ...responses.map((name) => (point.responses ? legible(point.responses[name], 6) : 'failed')),
    ]);
  const rest = points.length > rows.length ? [`  The other ${points.length - rows.length} are in result.json.`] : [];
  return ['The listed points:', ...table([['line', ...names, ...responses], ...rows]), ...rest, ''];
}

export function summarizeSample({ method, over, points, statistics, mesh }: SampleFindings): string[] {
  const varied = over === 'random' ? 'the scatter of the random variables' : 'the ranges of the design variables';
  const capability = Object.entries(statistics).flatMap(([name, each]) =>
    capabilityLine(name, each, mesh?.outside?.[name]),
  );
  return [
    ...(capability.length > 0 ? [...capability, ''] : []),
    ...(points ? pointsTable(points, Object.keys(statistics)) : []),
    points ? 'The responses over them:' : `The responses over ${varied} (${method} design):`,
    ...momentsTable(statistics),
    ...quantileTable(statistics),
  ];
}
