import type { Interval } from '../../methods/reliability/method.js';
import { counted, rounded, table } from '../../../src/text/format.js';

/** A statistic at the best design. */
export interface StatisticFindings {
  /** As `mean(thinning)`. A probability is given as its beta. */
  statistic: string;
  /** As the search saw it. */
  estimate: number;
  /** By fresh sampling of the model itself, with its 95 % interval. Absent if that showed nothing. */
  checked?: number;
  interval?: Interval;
  /** For a beta: the checked probability. */
  pf?: number;
}

export interface ScatterFindings {
  approach: string;
  /** Searches, each on estimates refined at the optimum before. */
  cycles: number;
  /** Whether the check bears the estimates out. */
  confirmed: boolean;
  statistics: StatisticFindings[];
}

export function scatterLines({ approach, cycles, confirmed, statistics }: ScatterFindings): string[] {
  const rows = statistics.map(({ statistic, estimate, checked, interval }) => [
    statistic,
    rounded(estimate),
    rounded(checked),
    interval?.map((end) => rounded(end)).join(' to ') ?? '-',
  ]);
  return [
    '',
    `Scatter by ${approach}, in ${counted(cycles, 'cycle')}. Fresh sampling at the best design ${confirmed ? 'confirms' : 'does not confirm'} it:`,
    ...table([['', 'estimate', 'sampled', '95 % interval'], ...rows]),
  ];
}
