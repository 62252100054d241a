// Error, cost and interval coverage of the reliability methods on problems with known answers.
//   npm run build && npx tsx bench/reliability.ts [--methods a,b] [--problems a,b] [--seeds 10] [--set reliability] [--opaque] [--rows]
// --opaque hides min, max and abs from the methods, as a model's output would. --rows prints every problem.
// `covered` counts the converged runs whose interval holds the truth, and `worst` is the largest error of a converged run.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { median } from 'simple-statistics';
import { packagePath } from '../src/package.js';
import type { Estimate } from '../studies/methods/reliability/method.js';
import { grouped, table } from '../src/text/wording.js';
import { withBiasedModel } from './support/biased-model.js';

const { runStudy, RunError }: typeof import('../index.js') = await import(
  pathToFileURL(packagePath('dist/index.js')).href
);

interface Problem {
  name: string;
  pf: number;
  openturns?: Record<string, { evaluations: number; error: number }>;
  plan: { responses: Record<string, string>; study: { failure: string } };
}

interface Score {
  /** Medians over the seeds. */
  error: number;
  evaluations: number;
  runs: number;
  converged: number;
  /** Converged runs with an interval, and those of them whose interval holds the truth. */
  intervals: number;
  covered: number;
  worst: number;
  seconds: number;
}

const METHODS =
  'mean-value,form,sorm,auto,importance,adaptive-importance,subset,monte-carlo,lhs,multi-fidelity,active-learning';
/** Plain sampling could not reach the rarest problems, and is given up here. */
const PLAIN = { target_cov: 0.1, max_evaluations: 1e6 };

const { values: flags } = parseArgs({
  options: {
    methods: { type: 'string', default: METHODS },
    problems: { type: 'string' },
    seeds: { type: 'string', default: '10' },
    set: { type: 'string', default: 'reliability' },
    opaque: { type: 'boolean' },
    rows: { type: 'boolean' },
  },
});

async function run({ plan }: Problem, method: string, seed: number): Promise<Estimate & { evaluations: number }> {
  const responses = Object.entries(plan.responses).map(([name, text]) => [name, flags.opaque ? `(${text})^1` : text]);
  const written = { ...plan, responses: Object.fromEntries(responses) };
  if (method === 'multi-fidelity') return withBiasedModel(written, seed);
  const study = { ...plan.study, method, seed, ...(['monte-carlo', 'lhs'].includes(method) && PLAIN) };
  try {
    return (await runStudy({ ...written, study })) as Estimate & { evaluations: number };
  } catch (error) {
    // mean-value refuses a margin that has no slope at the means.
    if (!(error instanceof RunError)) throw error;
    return { status: 'refused', pf: 0, pf_excluding_failed: 0, evaluations: 0 };
  }
}

async function score(problem: Problem, method: string): Promise<Score> {
  const start = process.cpuUsage();
  const results = [];
  for (let seed = 1; seed <= Number(flags.seeds); seed++) results.push(await run(problem, method, seed));
  const errorOf = ({ pf }: Estimate): number => Math.abs(pf / problem.pf - 1);
  const converged = results.filter(({ status }) => status === 'converged');
  const intervals = converged.flatMap(({ interval }) => (interval ? [interval] : []));
  return {
    error: median(results.map(errorOf)),
    evaluations: median(results.map(({ evaluations }) => evaluations)),
    runs: results.length,
    converged: converged.length,
    intervals: intervals.length,
    covered: intervals.filter(([low, high]) => low <= problem.pf && problem.pf <= high).length,
    worst: Math.max(...converged.map(errorOf), 0),
    seconds: process.cpuUsage(start).user / 1e6,
  };
}

const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
const count = (value: number): string => grouped(Math.round(value));
const withinTenth = (scores: { error: number }[]): string =>
  `${scores.filter(({ error }) => error <= 0.1).length} of ${scores.length}`;

function totalOf(scores: Score[]): Score {
  const sum = (key: keyof Score): number => scores.reduce((total, each) => total + each[key], 0);
  const middle = (key: keyof Score): number => median(scores.map((each) => each[key]));
  const sums = { runs: sum('runs'), converged: sum('converged'), intervals: sum('intervals'), covered: sum('covered') };
  const worst = Math.max(...scores.map((each) => each.worst));
  return { error: middle('error'), evaluations: middle('evaluations'), ...sums, worst, seconds: sum('seconds') };
}

function cells({ error, evaluations, runs, converged, intervals, covered, worst, seconds }: Score): string[] {
  return [
    percent(error),
    count(evaluations),
    `${converged}/${runs}`,
    intervals ? `${covered}/${intervals}` : '-',
    converged ? percent(worst) : '-',
    seconds.toFixed(1),
  ];
}

const all: Problem[] = JSON.parse(
  readFileSync(new URL(`../test/benchmarks/${flags.set}.json`, import.meta.url), 'utf8'),
);
const problems = all.filter(({ name }) => flags.problems?.split(',').includes(name) ?? true);
const HEADS = ['error', 'evaluations', 'converged', 'covered', 'worst', 'CPU s', 'OpenTURNS: error', 'evaluations'];
const summary = [['method', 'within 10 %', ...HEADS, 'within 10 %']];
for (const method of flags.methods.split(',')) {
  const scores: Score[] = [];
  for (const problem of problems) scores.push(await score(problem, method));
  // OpenTURNS' subset simulation is its best general method, and so the yardstick for those that it lacks.
  const peers = problems.flatMap(({ openturns }) => openturns?.[method] ?? openturns?.subset ?? []);
  const rows = scores.map((each, k) => [
    problems[k].name,
    ...cells(each),
    ...(peers[k] ? [percent(peers[k].error), count(peers[k].evaluations)] : ['-', '-']),
  ]);
  if (flags.rows) console.log(`${table([[method, ...HEADS], ...rows]).join('\n')}\n`);
  const peer = peers.length
    ? [
        percent(median(peers.map(({ error }) => error))),
        count(median(peers.map(({ evaluations }) => evaluations))),
        withinTenth(peers),
      ]
    : ['-', '-', '-'];
  summary.push([method, withinTenth(scores), ...cells(totalOf(scores)), ...peer]);
}
console.log(table(summary).join('\n'));
