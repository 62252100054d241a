// Parts of Vega-Lite specifications. Users' words go into data and axis titles only, never into fields or expressions.
import { COLOURS, SERIES } from './colours.js';
import type { Chart } from './page.js';

export type Spec = Record<string, unknown>;

interface Axes {
  x: Spec;
  y: Spec;
}

export interface SeriesPoint {
  x: number;
  y: number;
  series?: string;
}

export const chart = (title: string, layer: Spec[], note?: string, height = 300): Chart => ({
  type: 'chart',
  title,
  note,
  spec: { height, layer },
});

/** Enough digits for any picture, and a third of the text. */
export function dataOf(rows: readonly object[]): Spec {
  const short = ([key, value]: [string, unknown]): [string, unknown] => [
    key,
    typeof value === 'number' ? Number(value.toPrecision(7)) : value,
  ];
  return { values: rows.map((row) => Object.fromEntries(Object.entries(row).map(short))) };
}

function axis(field: 'x' | 'y', title: string, scale: Spec, guide: Spec): Spec {
  return {
    field,
    type: 'quantitative',
    scale: { ...(scale.type !== 'log' && { zero: false }), ...scale },
    axis: { title, format: ',.7~g', ...guide },
  };
}

export const xAxis = (title: string, scale: Spec = {}, guide: Spec = {}): Spec => axis('x', title, scale, guide);
export const yAxis = (title: string, scale: Spec = {}, guide: Spec = {}): Spec => axis('y', title, scale, guide);

/** Colours by `series`, with a legend. */
export function seriesColour(names: readonly string[], colours: readonly string[] = SERIES): Spec {
  return { field: 'series', type: 'nominal', scale: { domain: names, range: colours }, legend: { title: null } };
}

function tooltipOf(points: readonly SeriesPoint[]): Spec[] {
  const numbers = ['x', 'y'].map((field) => ({ field, type: 'quantitative', format: ',.5~g' }));
  return points[0]?.series === undefined ? numbers : [{ field: 'series', type: 'nominal' }, ...numbers];
}

function layerOf(mark: Spec, points: readonly SeriesPoint[], encoding: Spec): Spec {
  const names = [...new Set(points.flatMap(({ series }) => series ?? []))];
  const colour = names.length > 0 ? { color: seriesColour(names) } : {};
  return {
    data: dataOf(points),
    mark: { color: COLOURS.blue, ...mark },
    encoding: { tooltip: tooltipOf(points), ...colour, ...encoding },
  };
}

/** Joins the points of each series in the order given. */
export function lines(points: readonly SeriesPoint[], encoding: Axes & Spec, mark: Spec = {}): Spec {
  const ordered = points.map((point, order) => ({ ...point, order }));
  return layerOf({ type: 'line', strokeJoin: 'round', ...mark }, ordered, {
    order: { field: 'order', type: 'quantitative' },
    ...encoding,
  });
}

export function dots(points: readonly SeriesPoint[], encoding: Axes & Spec, mark: Spec = {}): Spec {
  const crowded = points.length > 300;
  return layerOf({ type: 'circle', size: crowded ? 16 : 42, opacity: crowded ? 0.6 : 0.85, ...mark }, points, encoding);
}

/** Marks the points that a study has singled out. */
export function diamonds(points: readonly SeriesPoint[], axes: Axes): Spec {
  const mark = { type: 'point', shape: 'diamond', size: 160, fill: COLOURS.yellow, stroke: COLOURS.ink, opacity: 1 };
  return { data: dataOf(points), mark, encoding: { ...axes, tooltip: tooltipOf(points) } };
}

/** Dashed lines across the chart at some values of x, each with a label at its top. */
export function markers(marks: { x: number; label: string }[], x: Spec): Spec[] {
  if (marks.length === 0) return [];
  const [data, color] = [dataOf(marks), COLOURS.vermilion];
  return [
    { data, mark: { type: 'rule', color, strokeWidth: 2, strokeDash: [6, 3] }, encoding: { x } },
    { data, mark: { type: 'text', color, y: -8, fontWeight: 600 }, encoding: { x, text: { field: 'label' } } },
  ];
}

export interface Bar {
  label: string;
  x: number;
  series?: string;
  /** The ends of an interval. */
  low?: number;
  high?: number;
}

/** Horizontal bars in the order given. Those with one label and several series stand side by side. */
export function barChart(
  title: string,
  bars: Bar[],
  axes: { x: Spec; labels: string; colour?: Spec },
  note?: string,
  height = 240,
): Chart {
  const labels = [...new Set(bars.map(({ label }) => label))];
  const series = [...new Set(bars.flatMap((bar) => bar.series ?? []))];
  const grouped = bars.length > labels.length;
  const place = {
    y: { field: 'label', type: 'nominal', scale: { domain: labels }, axis: { title: axes.labels, labelLimit: 130 } },
    ...(grouped && { yOffset: { field: 'series', scale: { domain: series } } }),
  };
  const tooltip = [{ field: 'label' }, { field: 'x', title: 'value', type: 'quantitative', format: '.4~g' }];
  const colour = series.length > 0 && { color: axes.colour ?? seriesColour(series) };
  const layer: Spec[] = [
    {
      data: dataOf(bars),
      mark: { type: 'bar', color: COLOURS.blue, height: { band: bars.length < 4 ? 0.2 * bars.length : 0.9 } },
      encoding: { ...place, x: axes.x, tooltip, ...colour },
    },
  ];
  const intervals = bars.filter(({ low, high }) => Number.isFinite(low) && Number.isFinite(high));
  if (intervals.length > 0) {
    const encoding = { ...place, x: { ...axes.x, field: 'low' }, x2: { field: 'high' } };
    layer.push({ data: dataOf(intervals), mark: { type: 'rule', color: COLOURS.ink, strokeWidth: 1.5 }, encoding });
  }
  return chart(title, layer, note, Math.max(height, (grouped ? 14 : 24) * bars.length));
}
