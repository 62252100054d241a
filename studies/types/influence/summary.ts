import type { Interval } from '../../methods/reliability/method.js';
import { rounded, share, table } from '../../../src/text/format.js';
import type { InfluenceFindings } from './influence.js';
import type { Influence } from '../../methods/influence/method.js';

const LISTED_VARIABLES = 15;

const withInterval = (index: number, [low, high]: Interval): string =>
  `${index.toFixed(3)} (${low.toFixed(2)} to ${high.toFixed(2)})`;

function cells({ first, first_interval, total, total_interval, mu_star, sigma }: Influence): string[] {
  const own = first === null ? [rounded(mu_star), rounded(sigma)] : [withInterval(first, first_interval!)];
  return [...own, withInterval(total, total_interval)];
}

export function summarizeInfluence({ method, over, indices, validation }: InfluenceFindings): string[] {
  const heads = method === 'morris' ? ['mu*', 'sigma', 'total'] : ['alone (first)', 'with others (total)'];
  const tables = Object.entries(indices).flatMap(([response, influences]) => {
    const ranked = Object.entries(influences).sort(([, a], [, b]) => b.total - a.total);
    const rows = ranked.slice(0, LISTED_VARIABLES).map(([name, influence]) => [name, ...cells(influence)]);
    const error = validation?.[response].error;
    return [
      '',
      ...table([[response, ...heads], ...rows]),
      ...(ranked.length > rows.length ? [`  and ${ranked.length - rows.length} of less influence`] : []),
      ...(error === undefined
        ? []
        : [`  The polynomial leaves ${share(Math.min(error, 1))} of the variance unexplained.`]),
    ];
  });
  return [`Each ${over} variable's share of each response's variance, by ${method}, with 95 % intervals:`, ...tables];
}
