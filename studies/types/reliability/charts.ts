import { barChart, chart, dataOf, diamonds, lines, xAxis, yAxis } from '../../../src/report/charts.js';
import { COLOURS } from '../../../src/report/colours.js';
import { text, type Block, type Chart, type Page, type Section } from '../../../src/report/page.js';
import { legible, share } from '../../../src/text/wording.js';
import { parseNumber } from '../../../src/text/numbers.js';
import type { ConvergencePoint, DesignPoint } from '../../methods/reliability/method.js';
import { isComparison, operandsOf, type Expression } from '../../plan/formulas/expression.js';
import { parseFormula } from '../../plan/formulas/parser.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';
import {
  chartedResponses,
  correlationBars,
  correlations,
  histogram,
  scatterPlot,
  scatterPlots,
  type Drawing,
  type EvaluationCounts,
  type Limit,
  type Verdicts,
} from '../charts.js';
import { scatterOnPart } from '../part-maps.js';
import { byImportance, summarizeReliability, type ReliabilityFindings } from './findings.js';

const MOST = { bars: 12, points: 4 };
/** A smaller probability is drawn on a logarithmic axis. */
const SMALL = 0.01;

function convergenceChart(history: ConvergencePoint[], pf: number): Chart[] {
  const isLogarithmic = pf > 0 && pf < SMALL;
  const shown = history.filter(
    (point) => point.evaluations > 0 && Number.isFinite(point.pf) && (!isLogarithmic || point.pf > 0),
  );
  if (shown.length < 2) return [];
  const ends = shown.flatMap((point) => [point.pf, ...(point.interval ?? [])]);
  const domain = [Math.max(Math.min(...ends), pf / 100), Math.min(Math.max(...ends), 100 * pf)];
  const y = isLogarithmic
    ? yAxis('Failure probability', { type: 'log', domain, clamp: true }, { format: '.2~e' })
    : yAxis('Failure probability', { zero: true }, { format: '.3~%' });
  const spansDecades = shown[shown.length - 1].evaluations > 30 * shown[0].evaluations;
  const x = xAxis('Evaluations', { type: spansDecades ? 'log' : 'linear', nice: false }, { format: '~s' });
  const band = shown.flatMap(({ evaluations, interval }) =>
    interval ? { x: evaluations, y: interval[0], high: interval[1] } : [],
  );
  const area = {
    data: dataOf(band),
    mark: { type: 'area', color: COLOURS.sky, opacity: 0.3 },
    encoding: { x, y, y2: { field: 'high' } },
  };
  const line = lines(
    shown.map((point) => ({ x: point.evaluations, y: point.pf })),
    { x, y },
    { point: { color: COLOURS.blue } },
  );
  const note = band.length > 0 ? "The band is the method's own 95 % interval at each stage of the study." : undefined;
  return [chart('Convergence of the estimate', [...(band.length > 0 ? [area] : []), line], note, 240)];
}

function designPointBlocks(all: DesignPoint[]): Block[] {
  if (all.length === 0) return [];
  const points = all.slice(0, MOST.points);
  const weightOf = (name: string): number => Math.max(...points.map(({ importance }) => importance[name]));
  const names = Object.keys(points[0].importance)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .slice(0, MOST.bars);
  const barsOf = (valueOf: (point: DesignPoint, name: string) => number): Parameters<typeof barChart>[1] =>
    names.flatMap((label) =>
      points.map((point, k) => ({
        label,
        x: valueOf(point, label),
        series: points.length > 1 ? `Point ${k + 1}` : undefined,
      })),
    );
  const rows = [
    ['beta', ...points.map(({ beta }) => legible(beta))],
    ...names.map((name) => [name, ...points.map(({ variables }) => legible(variables[name], 5))]),
  ];
  const head = [
    '',
    ...points.map(({ on_limit_state }, k) => `Point ${k + 1}${on_limit_state ? '' : ' (off the limit state)'}`),
  ];
  return [
    barChart(
      'The likeliest way to fail',
      barsOf(({ u }, name) => u[name]),
      { x: xAxis('Standard deviations from the median', { zero: true }), labels: 'Variable' },
      'Each variable at the design point, on the scale of a normal distribution.',
    ),
    barChart(
      'What drives failure',
      barsOf(({ importance }, name) => 100 * importance[name]),
      { x: xAxis('Importance (%)', { zero: true }), labels: 'Variable' },
      'Less scatter in the longest bar lowers the failure probability most.',
    ),
    ...(points.length > 1 ? [{ type: 'table', head, rows } as const] : []),
  ];
}

type Result = ReliabilityFindings & EvaluationCounts;

/** The summary opens with the estimate, and then gives its interval if it has one. */
function answerOf(result: Result): string {
  const [estimate, next] = summarizeReliability(result);
  const opening = estimate.replace(/\.$/, '');
  if (next.startsWith('With ')) return `${opening}; w${next.slice(1)}`;
  return result.interval ? estimate : `${opening}; ${result.method} gives an approximation with no interval.`;
}

/** NaN for anything but a number or a constant, with or without a minus. */
function constantOf(node: Expression, study: StoredStudy): number {
  if (node.kind === 'unary' && node.operator === '-') return -constantOf(node.operand, study);
  if (node.kind !== 'name') return node.kind === 'number' ? node.value : NaN;
  return parseNumber(`${study.planBlock('variables')[study.declaredName(node.name)]}`) ?? NaN;
}

/** The numbers that the criterion compares a response with. */
function limitsOn(response: string, node: Expression, study: StoredStudy): Limit[] {
  const operands = operandsOf(node);
  if (node.kind !== 'binary' || !isComparison(node.operator))
    return operands.flatMap((each) => limitsOn(response, each, study));
  const [other, ...more] = operands.filter(
    (each) => each.kind !== 'name' || study.declaredName(each.name) !== response,
  );
  const x = other && more.length === 0 ? constantOf(other, study) : NaN;
  return Number.isFinite(x) ? [{ x, label: `limit ${legible(x)}` }] : [];
}

/** In the plane of the two variables that matter most. */
function failureRegion(study: StoredStudy, points: DesignPoint[], fails?: Verdicts): Chart[] {
  if (!fails?.includes(true)) return [];
  const ranked =
    points.length > 0 ? byImportance(points[0]) : correlations(study, fails.map(Number)).map(({ label }) => label);
  const [across, up] = ranked.filter((name) => study.varies(name));
  if (!up) return [];
  const places = points.map(({ variables }) => ({ x: variables[across], y: variables[up] }));
  const overlay = diamonds(places, { x: xAxis(across), y: yAxis(up) });
  const plot = scatterPlot(study, [across, up], fails, points.length > 0 ? [overlay] : []);
  const note = [plot.note, points.length > 0 && 'A diamond is a design point.'].filter(Boolean).join(' ');
  return [{ ...plot, title: 'Where parts fail', note }];
}

/** Only a plain sample shows how production scatters. */
function productionSections(study: StoredStudy, { failure, evaluations }: Result, fails?: Verdicts): Section[] {
  const blocks = chartedResponses(study).flatMap((name) => [
    histogram(study, name, { limits: limitsOn(name, parseFormula(failure), study), fails }),
    ...correlationBars(study, name),
  ]);
  return [{ heading: 'The responses', blocks }, ...scatterOnPart(study, evaluations, true)];
}

export function drawReliability(study: StoredStudy, result: Result): Drawing {
  const { pf, interval, beta, samples, evaluations, convergence = [], design_points: points = [] } = result;
  const fails = study.columns.get('study.failure')?.map((value) => value === 1);
  const isPlainSample = samples === evaluations;
  const figures: Page['figures'] = [
    ['Failure probability', pf === 0 && interval ? `under ${share(interval[1])}` : share(pf)],
  ];
  const { mesh } = result;
  if (mesh?.mode === 'check' && mesh.interval) {
    figures[0][0] = 'On the mesh as given';
    figures.unshift(['On a converged mesh', mesh.interval.map(share).join(' to ')]);
  }
  if (interval) figures.push(['95 % interval', interval.map(share).join(' to ')]);
  if (beta !== null) figures.push(['Reliability index', beta.toFixed(2)]);
  const charts = [...convergenceChart(convergence, pf), ...failureRegion(study, points, fails)];
  const plots = scatterPlots(study, fails);
  const caveats = [
    ...(isPlainSample
      ? []
      : ['The method chose its points to find failure, so they do not show how production scatters.']),
    ...study.coverage(evaluations),
  ].map(text);
  return {
    kind: 'Reliability study',
    answer: answerOf(result),
    figures,
    sections: [
      { heading: 'The estimate', blocks: charts },
      { heading: points.length > 1 ? 'The design points' : 'The design point', blocks: designPointBlocks(points) },
      ...(isPlainSample ? productionSections(study, result, fails) : []),
      { heading: 'Responses against variables', blocks: plots.length > 0 ? [...plots, ...caveats] : [] },
    ],
  };
}
