import type { ConvergencePoint, DesignPoint } from '../../methods/reliability/method.js';
import { rounded } from '../../../src/text/format.js';
import { barChart, chart, dataOf, lines, xAxis, yAxis } from '../../../src/report/charts.js';
import { COLOURS } from '../../../src/report/colours.js';
import type { Block, Chart } from '../../../src/report/page.js';

const MOST = { bars: 12, points: 4 };
/** A smaller probability is drawn on a logarithmic axis. */
const SMALL = 0.01;

export function convergenceChart(history: ConvergencePoint[], pf: number): Chart[] {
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

export const byImportance = ({ importance }: DesignPoint): string[] =>
  Object.keys(importance).sort((a, b) => importance[b] - importance[a]);

export function designPointBlocks(all: DesignPoint[]): Block[] {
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
    ['beta', ...points.map(({ beta }) => rounded(beta))],
    ...names.map((name) => [name, ...points.map(({ variables }) => rounded(variables[name], 5))]),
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
