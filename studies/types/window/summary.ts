import { counted, rounded, share } from '../../../src/text/format.js';
import type { WindowFindings } from './findings.js';

const MOST_DRAWN = 41;

function picture({ x, y, probability, target }: WindowFindings): string[] {
  const stride = Math.ceil(x.values.length / MOST_DRAWN);
  const thinned = <Item>(items: Item[]): Item[] => items.filter((_, k) => k % stride === 0);
  const mark = (good: number): string => (good >= target ? '#' : good >= 0.5 ? '+' : '.');
  const labels = thinned(y.values).map((value) => rounded(value).padStart(10));
  return [
    `  ${y.variable}`,
    ...thinned(probability)
      .map((row, k) => `${labels[k]}  ${thinned(row).map(mark).join(' ')}`)
      .reverse(),
    `${' '.repeat(12)}${x.variable} from ${rounded(x.values[0])} to ${rounded(x.values.at(-1))}`,
    `${' '.repeat(12)}# meets the target, + most parts are good, . most are bad`,
  ];
}

export function summarizeWindow(findings: WindowFindings): string[] {
  const { best, target, window_share: inside, validation } = findings;
  const place = Object.entries(best.variables)
    .map(([name, value]) => `${name} ${rounded(value)}`)
    .join(' and ');
  return [
    inside > 0
      ? `${share(inside)} of the designs give at least ${share(target)} good parts.`
      : `No design gives ${share(target)} good parts.`,
    `The ${inside > 0 ? 'middle of that window' : 'best'} is at ${place}, with ${best.interval.map(share).join(' to ')}.`,
    '',
    ...picture(findings),
    ...(validation
      ? [
          '',
          `On ${counted(validation.runs, 'fresh run')}, half of them close calls, the surrogate had ${validation.wrong} wrong, and had been sure of ${validation.surely_wrong} of those.`,
        ]
      : []),
  ];
}
