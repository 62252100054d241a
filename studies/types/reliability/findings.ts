import { counted, grouped, legible, share, table } from '../../../src/text/wording.js';
import type { DesignPoint, Estimate } from '../../methods/reliability/method.js';
import { momentsTable } from '../sample/findings.js';
import type { BaseFindings } from '../study-type.js';

export interface ReliabilityFindings extends Estimate, BaseFindings {
  /** Never `auto`, but what that took. */
  method: string;
  /** The criterion, as written. */
  failure: string;
  /** The reliability index. Null where it is infinite, at a `pf` of 0 or 1: read `beta_interval` then. */
  beta: number | null;
  beta_interval?: [number | null, number | null];
}

/** Beyond this, the estimate gives the order of magnitude and little more. */
const ROUGH_COV = 0.2;
const GOOD_COV = 0.1;
const LISTED_VARIABLES = 8;

const twoDigits = (value: number): number => Number(value.toPrecision(2));

function oneIn(pf: number): string {
  return pf > 0 && pf < 0.2 ? ` (1 in ${grouped(Math.round(twoDigits(1 / pf)))})` : '';
}

function answer({ pf, interval, failure, status, samples, mesh }: ReliabilityFindings): string[] {
  const meshInterval = mesh?.mode === 'auto' ? mesh.interval : undefined;
  const confidence = `With 95 % confidence${meshInterval ? " and the mesh's error" : ''}`;
  // A plain sample's interval is exact however it ends. The others' rest on their having converged.
  if (!samples && status !== 'converged' && status !== 'completed') {
    const range = interval ? `, or between ${interval.map(share).join(' and ')},` : '';
    return [`Not to be relied on (${status}): about ${share(pf)} of the parts${range} fail by ${failure}.`];
  }
  if (pf === 0 && interval) {
    const bound = `${share(interval[1])}${oneIn(interval[1])}`;
    return [`No sampled part has ${failure}.`, `${confidence}, the share that fails is below ${bound}.`];
  }
  return [
    `About ${share(pf)} of the parts${oneIn(pf)} fail by ${failure}.`,
    ...(interval ? [`${confidence}, the true share is between ${interval.map(share).join(' and ')}.`] : []),
    ...(!interval && meshInterval
      ? [`With the mesh's error alone, it is between ${meshInterval.map(share).join(' and ')}.`]
      : []),
  ];
}

function evidence(findings: ReliabilityFindings): string[] {
  const { pf, pf_excluding_failed, beta, cov, samples, failures, method, mesh } = findings;
  const lines = [];
  const counts = samples ? `${grouped(failures ?? 0)} of ${counted(samples, 'sampled part')} failed` : '';
  const index = beta === null ? '' : `reliability index beta ${beta.toFixed(2)}`;
  lines.push(`Method: ${[method, counts, index].filter(Boolean).join('; ')}.`);
  if (pf !== pf_excluding_failed) {
    lines.push(
      `Evaluations without an answer count as failed parts. Without them the share is ${share(pf_excluding_failed)}.`,
    );
  }
  if (cov && samples && cov > ROUGH_COV) {
    const needed = grouped(twoDigits(samples * (cov / GOOD_COV) ** 2));
    lines.push(
      `This is a rough estimate. About ${needed} samples would pin it down to within a fifth of its value${mesh ? ", but for the mesh's error" : ''}.`,
    );
  }
  return lines;
}

export const byImportance = ({ importance }: DesignPoint): string[] =>
  Object.keys(importance).sort((a, b) => importance[b] - importance[a]);

function designPointTable({ design_points: points = [] }: ReliabilityFindings): string[] {
  if (points.length === 0) return [];
  const [{ variables, importance, beta }] = points;
  const rows = byImportance(points[0])
    .slice(0, LISTED_VARIABLES)
    .map((name) => [name, legible(variables[name]), `${(100 * importance[name]).toFixed(0)} %`]);
  const among = points.length > 1 ? `the nearest of ${points.length} design points` : 'the design point';
  return ['', `At ${among}, with beta ${beta.toFixed(2)}:`, ...table([['', 'value', 'importance'], ...rows])];
}

export function summarizeReliability(findings: ReliabilityFindings): string[] {
  const { statistics = {}, method_reason, method_check, fidelities: runs } = findings;
  const cheap = runs
    ? [
        `${counted(runs.accurate_evaluations, 'accurate run')} corrected ${grouped(runs.cheap_evaluations)} of the cheap model (${runs.cheap_model}).`,
      ]
    : [];
  const why = method_reason ? [`Why: ${method_reason}`, `Check: ${method_check}`] : [];
  const responses = Object.keys(statistics).length > 0 ? ['', ...momentsTable(statistics)] : [];
  return [...answer(findings), ...evidence(findings), ...why, ...cheap, ...designPointTable(findings), ...responses];
}
