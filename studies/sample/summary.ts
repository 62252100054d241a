import { rounded, share, table } from '../summary/words.js';
import type { ResponseStatistics, SampleFindings } from './sample.js';
import type { Moments } from './statistics.js';

export function momentsTable(statistics: Record<string, Moments>): string[] {
  const rows = Object.entries(statistics).map(([name, { mean, std, min, max }]) => [
    name,
    rounded(mean),
    rounded(std, 3),
    rounded(min),
    rounded(max),
  ]);
  return table([['', 'mean', 'std', 'min', 'max'], ...rows]);
}

function quantileTable(statistics: Record<string, ResponseStatistics>): string[] {
  const probabilities = Object.keys(Object.values(statistics)[0].quantiles);
  if (probabilities.length === 0) return [];
  const rows = Object.entries(statistics).map(([name, { quantiles }]) => [
    name,
    ...probabilities.map((probability) => rounded(quantiles[probability])),
  ]);
  return [
    '',
    'Quantiles:',
    ...table([['', ...probabilities.map((each) => `${rounded(100 * Number(each), 8)} %`)], ...rows]),
  ];
}

function capabilityLine(name: string, { limits, outside, cp, cpk }: ResponseStatistics): string[] {
  if (!limits || outside === undefined) return [];
  const { lower, upper } = limits;
  const beyond = [
    ...(lower === undefined ? [] : [`below ${lower}`]),
    ...(upper === undefined ? [] : [`above ${upper}`]),
  ];
  const indices = Object.entries({ Cp: cp, Cpk: cpk }).flatMap(([label, value]) =>
    typeof value === 'number' ? `; ${label} ${value.toFixed(2)}` : [],
  );
  return [
    `${name} is ${beyond.join(' or ')} in ${outside ? share(outside) : 'none'} of the samples${indices.join('')}.`,
  ];
}

export function summarizeSample({ method, over, statistics }: SampleFindings): string[] {
  const varied = over === 'random' ? 'the scatter of the random variables' : 'the ranges of the design variables';
  const capability = Object.entries(statistics).flatMap(([name, each]) => capabilityLine(name, each));
  return [
    ...(capability.length > 0 ? [...capability, ''] : []),
    `The responses over ${varied} (${method} design):`,
    ...momentsTable(statistics),
    ...quantileTable(statistics),
  ];
}
