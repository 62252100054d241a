import { barChart, xAxis, type Bar } from '../../../src/report/charts.js';
import type { Chart } from '../../../src/report/page.js';
import type { Influence } from '../../methods/influence/method.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';
import { scatterPlots, type Drawing } from '../charts.js';
import { ranked, type InfluenceFindings } from './influence.js';

const MOST = { named: 3, charts: 12, bars: 12 };

const percent = (index: number): string => `${(100 * index).toFixed(0)} %`;

function clauseOf([response, influences]: [string, Record<string, Influence>]): string {
  const [[name, { total, total_interval }]] = ranked(influences);
  if (total === 0) return `nothing was seen to change ${response}`;
  const interval = total_interval.map(percent).join(' to ');
  return `${name} has most influence on ${response}, with ${percent(total)} of its variance (95 % interval ${interval})`;
}

function indexBars([response, influences]: [string, Record<string, Influence>]): Chart {
  const barOf = (label: string, series: string, index: number, [low, high]: number[] = []): Bar => ({
    label,
    series,
    x: 100 * index,
    low: 100 * low,
    high: 100 * high,
  });
  const all = ranked(influences);
  const bars = all
    .slice(0, MOST.bars)
    .flatMap(([name, { first, first_interval, total, total_interval }]) => [
      barOf(name, 'With others (total)', total, total_interval),
      ...(first === null ? [] : [barOf(name, 'Alone (first)', first, first_interval)]),
    ]);
  const note = `The thin lines are 95 % intervals.${all.length > MOST.bars ? ` The other ${all.length - MOST.bars} variables have less influence.` : ''}`;
  return barChart(
    `What drives ${response}`,
    bars,
    { x: xAxis('Share of the variance (%)', { zero: true }), labels: 'Variable' },
    note,
  );
}

export function drawInfluence(study: StoredStudy, { indices }: InfluenceFindings): Drawing {
  const responses = Object.entries(indices);
  const named = responses.slice(0, MOST.named);
  return {
    kind: 'Influence study',
    answer: `${named.map(clauseOf).join('; ')}.`,
    figures: named.flatMap(([response, influences]) => {
      const [[name, { total }]] = ranked(influences);
      return total > 0 ? [[`Strongest on ${response}`, name] as [string, string]] : [];
    }),
    sections: [
      { heading: 'Influence', blocks: responses.slice(0, MOST.charts).map(indexBars) },
      { heading: 'Responses against variables', blocks: scatterPlots(study) },
    ],
  };
}
