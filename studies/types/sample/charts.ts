import { binomialInterval } from '../../../src/maths/intervals.js';
import { text, type Page, type Tone } from '../../../src/report/page.js';
import { counted, legible, share } from '../../../src/text/wording.js';
import type { ResponseStatistics } from '../../methods/statistics.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';
import {
  chartedResponses,
  correlationBars,
  histogram,
  scatterPlots,
  type Drawing,
  type EvaluationCounts,
  type Limit,
} from '../charts.js';
import { scatterOnPart } from '../part-maps.js';
import { capabilityIndices, type SampleFindings } from './findings.js';

/** The Cpk that most customers ask for. */
const CAPABLE = 1.33;

function capabilityInWords(statistics: ResponseStatistics): string | undefined {
  const { outside } = statistics;
  if (outside === undefined) return undefined;
  return `${[...capabilityIndices(statistics), `${share(outside)} outside the limits`].join('; ')}.`;
}

function limitsOf({ limits = {} }: ResponseStatistics): Limit[] {
  return Object.entries(limits).map(([side, x]) => ({ x, label: `${side} limit` }));
}

function answerOf(name: string, statistics: ResponseStatistics, count: number, isProduction: boolean): string {
  const { mean, std, min, max, outside, cpk } = statistics;
  if (!isProduction) {
    const beyond = outside === undefined ? '' : `, and is outside its limits at ${share(outside)} of them`;
    return `Over ${counted(count, 'point')} of the design, ${name} ranges from ${legible(min)} to ${legible(max)}${beyond}.`;
  }
  if (outside === undefined) {
    const scatter =
      std === null
        ? ''
        : ` (standard error ${legible(std / Math.sqrt(count), 2)}), with a standard deviation of ${legible(std, 3)}`;
    return `Over ${counted(count, 'sample')}, ${name} averages ${legible(mean)}${scatter}.`;
  }
  const interval = binomialInterval(Math.round(outside * count), count)
    .map(share)
    .join(' and ');
  const capability = typeof cpk === 'number' ? `, and its Cpk is ${cpk.toFixed(2)}` : '';
  const found = `${outside > 0 ? share(outside) : 'none'} of ${counted(count, 'sample')}`;
  return `${name} is outside its limits in ${found} (between ${interval} of all parts, with 95 % confidence)${capability}.`;
}

function toneOf({ outside, cpk }: ResponseStatistics): Tone {
  if (outside === undefined) return 'neutral';
  if (outside === 0 && (cpk ?? Infinity) >= CAPABLE) return 'good';
  return (cpk ?? 0) < 1 ? 'bad' : 'caution';
}

export function drawSample(study: StoredStudy, result: SampleFindings & EvaluationCounts): Drawing {
  const { statistics, method, over, evaluations } = result;
  const isProduction = over === 'random' && method !== 'factorial' && method !== 'central-composite';
  // The answer is about the response that does worst against its limits.
  const [[name, worst]] = Object.entries(statistics).sort(
    ([, a], [, b]) =>
      (b.outside ?? -1) - (a.outside ?? -1) || (a.cpk ?? Number.MAX_VALUE) - (b.cpk ?? Number.MAX_VALUE),
  );
  const figures: Page['figures'] = [
    [`Mean of ${name}`, legible(worst.mean)],
    ['Standard deviation', legible(worst.std, 3)],
  ];
  if (isProduction && typeof worst.cpk === 'number') figures.push(['Cpk', worst.cpk.toFixed(2)]);
  const spreads = chartedResponses(study).flatMap((response) => [
    histogram(study, response, {
      limits: limitsOf(statistics[response]),
      note: isProduction ? capabilityInWords(statistics[response]) : undefined,
    }),
    ...correlationBars(study, response),
  ]);
  return {
    kind: 'Sampling study',
    answer: answerOf(name, worst, evaluations - result.failed_evaluations, isProduction),
    tone: isProduction ? toneOf(worst) : 'neutral',
    figures,
    sections: [
      {
        heading: 'The responses',
        blocks: spreads.length > 0 ? [...spreads, ...study.coverage(evaluations).map(text)] : [],
      },
      ...scatterOnPart(study, evaluations, isProduction),
      { heading: 'Responses against variables', blocks: scatterPlots(study) },
    ],
  };
}
