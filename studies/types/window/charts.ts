import { chart, dataOf, diamonds, seriesColour, xAxis, yAxis, type Spec } from '../../../src/report/charts.js';
import type { Chart } from '../../../src/report/page.js';
import { legible, share } from '../../../src/text/wording.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';
import type { Drawing } from '../charts.js';
import { summarizeWindow, type WindowFindings } from './findings.js';

/** Reds below the target and blues from it on, after ColorBrewer's RdBu. */
const BELOW = [
  { from: 0, colour: '#b2182b' },
  { from: 0.5, colour: '#e58368' },
  { from: 0.9, colour: '#fddbc7' },
];
const INSIDE = { 'Probably on target': '#92c5de', 'Surely on target': '#2166ac' };

/** A cell reaches half-way to its neighbours. */
function edgesOf(values: number[], k: number): number[] {
  return [k - 1, k + 1].map((other) => (values[k] + (values[other] ?? values[k])) / 2);
}

function windowChart({ x, y, probability, lower, upper, target, best, runs = [] }: WindowFindings): Chart {
  const bands = BELOW.filter(({ from }) => from < target);
  const bandNames = bands.map(({ from }, k) => `${share(from)} to ${share(bands[k + 1]?.from ?? target)} good`);
  const cells = probability.flatMap((row, j) =>
    row.map((good, i) => {
      const [[left, right], [bottom, top]] = [edgesOf(x.values, i), edgesOf(y.values, j)];
      const series =
        good >= target
          ? Object.keys(INSIDE)[Number(lower[j][i] >= target)]
          : bandNames[bands.findLastIndex(({ from }) => good >= from)];
      const words = `${share(good)} (${share(lower[j][i])} to ${share(upper[j][i])})`;
      return {
        x: left,
        right,
        y: bottom,
        top,
        series,
        good: words,
        at: `${legible(x.values[i])}, ${legible(y.values[j])}`,
      };
    }),
  );
  const axes = {
    x: xAxis(x.variable, { nice: false }, { grid: false }),
    y: yAxis(y.variable, { nice: false }, { grid: false }),
  };
  const color = seriesColour(
    [...bandNames, ...Object.keys(INSIDE)],
    [...bands.map(({ colour }) => colour), ...Object.values(INSIDE)],
  );
  const tooltip = [{ field: 'at' }, { field: 'good', title: 'good parts' }];
  const layers: Spec[] = [
    {
      data: dataOf(cells),
      mark: 'rect',
      encoding: { ...axes, x2: { field: 'right' }, y2: { field: 'top' }, color, tooltip },
    },
    {
      data: dataOf(runs),
      mark: { type: 'point', size: 14, fill: 'white', stroke: 'black', strokeWidth: 0.6 },
      encoding: axes,
    },
    diamonds([{ x: best.variables[x.variable], y: best.variables[y.variable] }], axes),
  ];
  const dotsNote = runs.length > 0 ? ' The dots are the runs that the map was learned from.' : '';
  const note = `The target is ${share(target)} good parts; "surely" is with 95 % confidence. The diamond is the setting to choose.${dotsNote}`;
  return chart('Probability of a good part', layers, note, 400);
}

export function drawWindow(_: StoredStudy, result: WindowFindings): Drawing {
  const { best, target, window_share: inside, failure } = result;
  const setting = Object.entries(best.variables).map(([name, value]): [string, string] => [name, legible(value)]);
  const place = setting.map((pair) => pair.join(' ')).join(' and ');
  const extent = `${inside > 0 ? `${share(inside)} of the settings give` : 'No setting gives'} at least ${share(target)} good parts`;
  const chance = `between ${best.interval.map(share).join(' and ')} are good, with 95 % confidence`;
  return {
    kind: 'Process window',
    answer: `${extent}; at the ${inside > 0 ? 'middle of that window' : 'best'}, ${place}, ${chance}.`,
    tone: inside === 0 ? 'bad' : 'neutral',
    figures: [...setting, ['Good parts there', `at least ${share(best.interval[0])}`]],
    // The terminal's map is made of characters.
    summary: [`A part fails by ${failure}.`, ...summarizeWindow(result).filter((line) => !line.startsWith(' '))],
    sections: [{ heading: 'The window', blocks: [windowChart(result)] }],
  };
}
