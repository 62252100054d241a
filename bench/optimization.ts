// The optimizers on test/benchmarks/optimization.json:
// `npm run build && npx tsx bench/optimization.ts local [METHOD] | global [METHOD] [SEEDS]`.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../src/package.js';

// The built code, as users run it: tsx wraps every function that it compiles.
const { runStudy }: typeof import('../index.js') = await import(pathToFileURL(packagePath('dist/index.js')).href);

interface Benchmark {
  name: string;
  kind: 'local' | 'global';
  optimum: number;
  nlopt_slsqp_evaluations: number;
  plan: { variables: Record<string, { lower: number }>; study: object };
}

const BENCHMARKS: Benchmark[] = JSON.parse(readFileSync(packagePath('test/benchmarks/optimization.json'), 'utf8'));

async function solved(
  { plan, optimum }: Benchmark,
  study: object,
): Promise<{ error: number; evaluations: number; status: string }> {
  const result = await runStudy({ ...plan, study: { ...plan.study, ...study } });
  if (result.type !== 'optimize') throw new Error('This is no optimization.');
  const error = Math.abs(result.best.objective - optimum) / Math.max(1, Math.abs(optimum));
  return { error, evaluations: result.evaluations, status: result.status };
}

async function local(method = 'auto'): Promise<void> {
  const totals = { own: 0, nlopt: 0 };
  for (const benchmark of BENCHMARKS.filter(({ kind }) => kind === 'local')) {
    const { error, evaluations, status } = await solved(benchmark, { method });
    totals.own += evaluations;
    totals.nlopt += benchmark.nlopt_slsqp_evaluations;
    console.log(`${benchmark.name.padEnd(11)} error ${error.toExponential(1)}, ${evaluations} evaluations, ${status}`);
  }
  console.log(`${method}: ${totals.own} evaluations, ${(totals.own / totals.nlopt).toFixed(2)} times NLopt's SLSQP`);
}

/** Every search starts in a corner of the ranges. */
async function global(only?: string, seeds = '10'): Promise<void> {
  for (const method of only ? [only] : ['random-search', 'annealing', 'differential-evolution', 'bayesian']) {
    for (const benchmark of BENCHMARKS.filter(({ kind }) => kind === 'global')) {
      const ranges = Object.entries(benchmark.plan.variables);
      const variables = Object.fromEntries(ranges.map(([name, range]) => [name, { ...range, initial: range.lower }]));
      const max_evaluations = method === 'bayesian' && benchmark.name === 'branin' ? 50 : undefined;
      const runs = [];
      for (let seed = 1; seed <= Number(seeds); seed++) {
        runs.push(
          await solved({ ...benchmark, plan: { ...benchmark.plan, variables } }, { method, seed, max_evaluations }),
        );
      }
      const errors = runs.map(({ error }) => error * Math.max(1, Math.abs(benchmark.optimum)));
      console.log(
        `${method} on ${benchmark.name}: ${errors.filter((error) => error <= 0.01).length} of ${seeds} seeds within 0.01, ` +
          `worst ${Math.max(...errors).toExponential(1)}, at most ${Math.max(...runs.map((run) => run.evaluations))} evaluations`,
      );
    }
  }
}

const [name = 'local', ...args] = process.argv.slice(2);
const PARTS: Record<string, (...args: string[]) => Promise<void>> = { local, global };
await PARTS[name](...args);
