import { ZONES, type Zone, type ZoneThresholds } from '../../results/formability.js';
import { barChart, seriesColour, xAxis } from '../charts.js';
import { COLOURS } from '../colours.js';
import type { Chart } from '../page.js';
import { rounded } from '../../text/format.js';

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
    `Risk of splits is within ${riskMargin} of the limit. Thinning over ${rounded(100 * maxThinning)} % is excessive, and under ` +
    `${100 * minThinning} % is too little stretch. Wrinkles means compression with over ${100 * maxThickening} % thickening: a holder may keep them flat.`;
  return barChart('Formability zones', bars, axes, note, 300);
}
