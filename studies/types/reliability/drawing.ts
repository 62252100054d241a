import { parseNumber } from '../../../src/text/numbers.js';
import { isComparison, operandsOf, type Expression } from '../../plan/formulas/expression.js';
import { parseFormula } from '../../plan/formulas/parser.js';
import type { DesignPoint } from '../../methods/reliability/method.js';
import type { ReliabilityFindings } from './reliability.js';
import { summarizeReliability } from './summary.js';
import type { StudyResult } from '../../result.js';
import { rounded, share } from '../../../src/text/format.js';
import { diamonds, xAxis, yAxis } from '../../../src/report/charts.js';
import { text, type Chart, type Page, type Section } from '../../../src/report/page.js';
import type { Drawing } from '../drawing.js';
import { scatterOnPart } from '../part-maps.js';
import { byImportance, convergenceChart, designPointBlocks } from './charts.js';
import {
  chartedResponses,
  correlationBars,
  correlations,
  histogram,
  scatterPlot,
  scatterPlots,
  type Limit,
  type Verdicts,
} from '../sample/charts.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';

type Result = StudyResult & ReliabilityFindings;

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
  return Number.isFinite(x) ? [{ x, label: `limit ${rounded(x)}` }] : [];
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
