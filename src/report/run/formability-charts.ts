import { largest, least, principalStrains } from '../../results/fields.js';
import { ZONES, type Zone, type ZoneThresholds } from '../../results/formability.js';
import { formingLimitCurve } from '../../results/forming-limit.js';
import { legible } from '../../text/wording.js';
import { barChart, chart, dots, lines, seriesColour, xAxis, yAxis, type SeriesPoint } from '../charts.js';
import { COLOURS } from '../colours.js';
import type { Chart } from '../page.js';
import { lastFrame, type RunView } from './run-view.js';

const LOOKS: Record<Zone, [name: string, colour: string]> = {
  splits: ['Splits', '#8c1020'],
  risk_of_splits: ['Risk of splits', COLOURS.yellow],
  excessive_thinning: ['Excessive thinning', COLOURS.orange],
  safe: ['Safe', COLOURS.green],
  too_little_stretch: ['Too little stretch', '#c4c9ce'],
  wrinkling_tendency: ['Wrinkling tendency', COLOURS.sky],
  wrinkles: ['Wrinkles', '#332288'],
};

export const ZONE_NAMES = ZONES.map((zone) => LOOKS[zone][0]);
export const ZONE_COLOURS = ZONES.map((zone) => LOOKS[zone][1]);

export function zoneChart(shares: Record<Zone, number>, thresholds: ZoneThresholds): Chart {
  const { riskMargin, maxThinning, minThinning, maxThickening } = thresholds;
  const bars = ZONES.map((zone, k) => ({ label: ZONE_NAMES[k], series: ZONE_NAMES[k], x: 100 * shares[zone] }));
  const axes = {
    x: xAxis('Share of the area (%)', { zero: true }),
    labels: 'Zone',
    colour: { ...seriesColour(ZONE_NAMES, ZONE_COLOURS), legend: null },
  };
  const note =
    `Risk of splits is within ${riskMargin} of the limit. Thinning over ${legible(100 * maxThinning)} % is excessive, and under ` +
    `${100 * minThinning} % is too little stretch. Wrinkles means compression with over ${100 * maxThickening} % thickening: a holder may keep them flat.`;
  return barChart('Formability zones', bars, axes, note, 300);
}

/** Of the elements that fall in one cell of a grid this fine, one of each zone is drawn. */
const CELLS = 120;
const CURVE_POINTS = 60;

export function formingLimitDiagram(view: RunView, zones: Uint8Array): Chart {
  const { sheet } = lastFrame(view);
  const { major, minor } = principalStrains(lastFrame(view));
  const [left, right] = [Math.min(-0.2, 1.1 * least(minor)), Math.max(0.2, 1.1 * largest(minor))];
  const [width, height] = [(right - left) / CELLS, Math.max(0.2, largest(major)) / CELLS];
  const cells = new Map<string, SeriesPoint>();
  zones.forEach((zone, k) => {
    const cell = `${Math.round(minor[k] / width)} ${Math.round(major[k] / height)} ${zone}`;
    if (!(cells.get(cell) && cells.get(cell)!.y > major[k]))
      cells.set(cell, { x: minor[k], y: major[k], series: ZONE_NAMES[zone] });
  });

  const curves = sheet.parts.map(({ material }) => formingLimitCurve(material, view.formingLimit));
  const minors = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => left + ((right - left) * k) / CURVE_POINTS);
  const axes = { x: xAxis('Minor true strain', { nice: false }), y: yAxis('Major true strain', { zero: true }) };
  // Measured curves all have one description, so only their values tell them apart.
  const distinct = new Map(curves.map((curve) => [minors.map(curve.majorAt).join(), curve]));
  const limits = [...distinct.values()].flatMap(({ majorAt }) =>
    [0, view.thresholds.riskMargin].map((margin) => {
      const points = [0, ...minors].sort((a, b) => a - b).map((x) => ({ x, y: majorAt(x) - margin }));
      return lines(points, axes, { color: COLOURS.ink, ...(margin > 0 && { strokeDash: [5, 4], strokeWidth: 1 }) });
    }),
  );
  const present = [...new Set(zones)].sort();
  const color = seriesColour(
    present.map((zone) => ZONE_NAMES[zone]),
    present.map((zone) => ZONE_COLOURS[zone]),
  );
  const cloud = dots([...cells.values()], { ...axes, color }, { opacity: 0.9, size: 20 });
  const names = [...new Set(curves.map(({ description }) => description))];
  const note = `The solid line is the limit (${names.join('; ')}). The risk of splits starts at the dashed one.`;
  return chart('Forming limit diagram', [cloud, ...limits], note);
}
