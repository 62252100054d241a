// What the reports of the study types share: their form, and charts of the rows of evaluations.csv.
import { sampleRankCorrelation } from 'simple-statistics';
import {
  barChart,
  chart,
  dataOf,
  dots,
  markers,
  seriesColour,
  xAxis,
  yAxis,
  type Spec,
} from '../../src/report/charts.js';
import { COLOURS } from '../../src/report/colours.js';
import type { Chart, Page } from '../../src/report/page.js';
import { thinned, type StoredStudy } from '../running/folder/stored-study.js';

export interface EvaluationCounts {
  evaluations: number;
  failed_evaluations: number;
}

/** What one type of study adds to the parts that all reports share. */
export type Drawing = Partial<Pick<Page, 'answer' | 'tone' | 'figures'>> &
  Pick<Page, 'kind' | 'sections'> & {
    /** The summary's tables are the answer itself, so they follow its first line at once. */
    isSummaryFirst?: boolean;
    /** In place of the terminal's. */
    summary?: string[];
  };

/** A page stays light with this much, however large the plan. */
const MOST = { responses: 12, plottedResponses: 6, points: 1000, rankedRows: 2000, bars: 10 };
const OUTCOMES = ['Good', 'Fails'];
const OUTCOME_COLOUR = seriesColour(OUTCOMES, [COLOURS.blue, COLOURS.vermilion]);

/** For each row, whether its part fails. */
export type Verdicts = readonly boolean[];
export type Limit = { x: number; label: string };

const rowsOf = ({ rows }: StoredStudy): number[] => Array.from({ length: rows }, (_, row) => row);

export const chartedResponses = (study: StoredStudy): string[] =>
  study.responses.filter((name) => study.varies(name)).slice(0, MOST.responses);

export function histogram(
  study: StoredStudy,
  name: string,
  options: { limits: Limit[]; fails?: Verdicts; note?: string },
): Chart {
  const { limits, fails, note } = options;
  const values = study.columns.get(name)!;
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const width = (most - least) / Math.min(40, Math.ceil(2.5 * Math.cbrt(values.length)));
  // A bar never straddles the first limit.
  const origin = limits.find(({ x }) => x > least && x < most)?.x ?? least - 1e-9 * width;
  const counts = new Map<number, [good: number, failing: number]>();
  values.forEach((value, row) => {
    const bin = Math.floor((value - origin) / width - (value === most ? 1e-6 : 0));
    if (!counts.has(bin)) counts.set(bin, [0, 0]);
    counts.get(bin)![fails?.[row] ? 1 : 0]++;
  });
  const bars = [...counts].flatMap(([bin, tally]) =>
    tally.flatMap((count, k) => {
      const place = {
        x: origin + bin * width,
        end: origin + (bin + 1) * width,
        base: k * tally[0],
        y: k * tally[0] + count,
      };
      return count > 0 ? { ...place, count, series: OUTCOMES[k] } : [];
    }),
  );
  const x = xAxis(name, { padding: 24, nice: false }, { grid: false });
  const encoding = {
    x,
    x2: { field: 'end' },
    y: yAxis('Evaluations', { zero: true }, { tickMinStep: 1 }),
    y2: { field: 'base' },
    tooltip: [{ field: 'count', title: 'evaluations' }],
    ...(fails && { color: OUTCOME_COLOUR }),
  };
  const mark = { type: 'rect', color: COLOURS.blue, stroke: 'white', strokeWidth: 0.6 };
  return chart(`Scatter of ${name}`, [{ data: dataOf(bars), mark, encoding }, ...markers(limits, x)], note, 240);
}

/** Spearman's correlation of a column with each variable, the strongest first. */
export function correlations(study: StoredStudy, values: readonly number[]): { label: string; x: number }[] {
  if (study.rows < 3) return study.variables.map((label) => ({ label, x: 0 }));
  const rows = thinned(rowsOf(study), MOST.rankedRows);
  const sampled = (column: readonly number[]): number[] => rows.map((row) => column[row]);
  return study.variables
    .map((label) => ({ label, x: sampleRankCorrelation(sampled(study.columns.get(label)!), sampled(values)) || 0 }))
    .sort((a, b) => Math.abs(b.x) - Math.abs(a.x));
}

export function correlationBars(study: StoredStudy, name: string): Chart[] {
  if (study.variables.length < 2 || study.rows < 8) return [];
  const bars = correlations(study, study.columns.get(name)!).slice(0, MOST.bars);
  const chance = 1.96 / Math.sqrt(Math.min(study.rows, MOST.rankedRows) - 1);
  const note = `A bar to the right means that ${name} rises with the variable. One under ${chance.toFixed(2)} may be chance.`;
  return [
    barChart(
      `What drives ${name}`,
      bars,
      { x: xAxis('Rank correlation', { domain: [-1, 1] }, { values: [-1, -0.5, 0, 0.5, 1] }), labels: 'Variable' },
      note,
    ),
  ];
}

export function scatterPlot(study: StoredStudy, [across, up]: string[], fails?: Verdicts, overlay: Spec[] = []): Chart {
  const [xs, ys] = [across, up].map((name) => study.columns.get(name)!);
  const [good, bad] = [false, true].map((verdict) =>
    rowsOf(study).filter((row) => (fails?.[row] ?? false) === verdict),
  );
  const isCrowded = study.rows > MOST.points;
  const shownBad = isCrowded ? thinned(bad, MOST.points / 2) : bad;
  const rows = [...thinned(good, MOST.points - shownBad.length), ...shownBad];
  const points = rows.map((row) => ({ x: xs[row], y: ys[row], series: fails && OUTCOMES[Number(fails[row])] }));
  const encoding = { x: xAxis(across), y: yAxis(up), ...(fails && { color: OUTCOME_COLOUR }) };
  const note = `A sample of the points${bad.length > 0 ? ', which favours those that fail' : ''}.`;
  return chart(`${up} against ${across}`, [dots(points, encoding), ...overlay], isCrowded ? note : undefined, 240);
}

/** Each response against the two variables that it follows most closely. */
export function scatterPlots(study: StoredStudy, fails?: Verdicts): Chart[] {
  return chartedResponses(study)
    .slice(0, MOST.plottedResponses)
    .flatMap((name) =>
      correlations(study, study.columns.get(name)!)
        .slice(0, 2)
        .map(({ label }) => scatterPlot(study, [label, name], fails)),
    );
}
