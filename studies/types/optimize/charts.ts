import { chart, dots, lines, seriesColour, xAxis, yAxis } from '../../../src/report/charts.js';
import { COLOURS, SERIES } from '../../../src/report/colours.js';
import type { Chart, Page } from '../../../src/report/page.js';
import { legible } from '../../../src/text/wording.js';
import { lowerKeys } from '../../../src/text/yaml-source.js';
import type { StoredStudy } from '../../running/folder/stored-study.js';
import type { Drawing } from '../charts.js';
import { keptParts } from '../part-maps.js';
import type { HistoryEntry, OptimizeFindings } from './findings.js';
import { summarizeOptimum } from './summary.js';

const STATES = ['Meets the constraints', 'Breaks a constraint'];
const EVALUATION = xAxis('Evaluation', { nice: false, padding: 8 }, { tickMinStep: 1 });

/** The improvements, with the last one carried on to the end of the search. */
function bestSoFar(history: HistoryEntry[]): HistoryEntry[] {
  const steps = history.filter(({ improved }) => improved);
  return [
    ...steps,
    ...steps.slice(-1).map((best) => ({ ...best, evaluation: history[history.length - 1].evaluation })),
  ];
}

function objectiveChart({ history, objective, constraints }: OptimizeFindings): Chart[] {
  const points = history.flatMap(({ evaluation, objective: y, feasible }) =>
    y === null ? [] : { x: evaluation, y, series: constraints.length > 0 ? STATES[feasible ? 0 : 1] : undefined },
  );
  if (points.length === 0) return [];
  const [low, high] = [Math.min(...points.map(({ y }) => y)), Math.max(...points.map(({ y }) => y))];
  // A few wild trials would flatten all the others.
  const scale = low > 0 && high > 1000 * low ? { type: 'log' } : {};
  const axes = { x: EVALUATION, y: yAxis(objective, scale) };
  const colour = constraints.length > 0 && { color: seriesColour(STATES, [COLOURS.blue, COLOURS.vermilion]) };
  const best = bestSoFar(history).flatMap(({ evaluation, objective: y, feasible }) =>
    feasible ? { x: evaluation, y: y! } : [],
  );
  const line =
    best.length > 0 ? [lines(best, axes, { color: COLOURS.ink, interpolate: 'step-after', strokeWidth: 1.5 })] : [];
  const note = line.length > 0 ? 'The line follows the best design so far.' : undefined;
  return [chart('History of the objective', [...line, dots(points, { ...axes, ...colour })], note)];
}

/** Each variable between its bounds, or where those are formulas, between the least and the most that was tried. */
function variablesChart(study: StoredStudy, { history, best }: OptimizeFindings): Chart[] {
  const steps = bestSoFar(history);
  const paths = Object.keys(best.variables).map((name) => {
    const tried = history.map(({ variables }) => variables[name]);
    const { lower, upper } = lowerKeys(study.planBlock('variables')[name] as Record<string, unknown>);
    const bounds = [lower, upper].filter((bound) => typeof bound === 'number');
    const [low, high] = [Math.min(...tried, ...bounds), Math.max(...tried, ...bounds)];
    return steps.map(({ evaluation, variables }) => ({
      x: evaluation,
      y: (100 * (variables[name] - low)) / (high - low),
      series: name,
    }));
  });
  const wayOf = (path: { y: number }[]): number => Math.abs(path[path.length - 1].y - path[0].y);
  const moved = paths.filter((path) => path.length > 0 && wayOf(path) >= 0).sort((a, b) => wayOf(b) - wayOf(a));
  if (moved.length === 0) return [];
  const axes = { x: EVALUATION, y: yAxis('Place in its range (%)', { domain: [0, 100] }) };
  const layers = [lines(moved.slice(0, SERIES.length).flat(), axes, { interpolate: 'step-after' })];
  const which = moved.length > SERIES.length ? `The ${SERIES.length} variables that moved furthest` : 'The variables';
  return [chart('History of the design', layers, `${which}, in the best design so far.`)];
}

function doubtOf({ verification, scatter, status, stop_reason }: OptimizeFindings): string {
  if (verification?.confirmed === false) return 'the check with a second model does not confirm the gain';
  if (scatter?.confirmed === false) return 'fresh sampling does not confirm the statistics that the search saw';
  if (status !== 'converged') return `the search stopped because ${stop_reason}`;
  return 'the search converged, though that does not rule out a better design far from the one found';
}

function answerOf(result: OptimizeFindings): string {
  const [headline] = summarizeOptimum(result);
  if (!result.best.feasible) return headline;
  const check = result.scatter?.statistics.find(({ statistic }) => statistic === result.objective)?.interval;
  const sampled = check
    ? ` (sampling gives ${check.map((end) => legible(end)).join(' to ')}, with 95 % confidence)`
    : '';
  return `${headline.replace(/\.$/, '')}${sampled}; ${doubtOf(result)}.`;
}

export function drawOptimization(study: StoredStudy, result: OptimizeFindings): Drawing {
  const { best, initial } = result;
  const figures: Page['figures'] = [
    [best.feasible ? 'Best objective' : 'Objective, nearest design', legible(best.objective, 5)],
  ];
  if (initial) figures.push(['At the start', legible(initial.objective, 5)]);
  const shown: [number, string][] = [
    [best.evaluation, best.feasible ? 'After: the best design' : 'After: the nearest design'],
  ];
  if (initial) shown.unshift([initial.evaluation, 'Before: the initial design']);
  return {
    kind: 'Optimization',
    answer: answerOf(result),
    tone: best.feasible ? 'neutral' : 'bad',
    figures,
    isSummaryFirst: true,
    sections: [
      { heading: 'The part', blocks: keptParts(study, shown) },
      { heading: 'The search', blocks: [...objectiveChart(result), ...variablesChart(study, result)] },
    ],
  };
}
