// The speed of studies: `npm run build && npx tsx bench/studies.ts [formulas|jobs]`. Run it on an idle machine.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../src/package.js';

// The built code, as users run it: tsx wraps every function that it compiles.
const { runStudy }: typeof import('../index.js') = await import(pathToFileURL(packagePath('dist/index.js')).href);

const SAMPLES = 2e6;
const scratch = mkdtempSync(join(tmpdir(), 'numpress-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const normal = { distribution: 'normal', mean: 0, std: 1 };
const lognormal = (mean: number, std: number): object => ({ distribution: 'lognormal', mean, std });
const FOUR_BRANCH = {
  variables: { a: normal, b: normal },
  responses: { g: 'min(3 + 0.1*(a - b)^2 - abs(a + b)/sqrt(2), 7/sqrt(2) - abs(a - b))' },
};
const SIX_LOGNORMALS = {
  variables: Object.fromEntries([120, 120, 120, 120, 50, 40].map((mean, index) => [`x${index}`, lognormal(mean, 10)])),
  correlations: [['x0', 'x1', 0.5]],
  responses: { g: 'x0 + 2*x1 + 2*x2 + x3 - 5*x4 - 5*x5' },
};
const SKEWED = {
  variables: {
    a: { distribution: 'gamma', mean: 3, std: 1 },
    b: { distribution: 'beta', mean: 3, std: 1, lower: 0, upper: 8 },
    c: { distribution: 'weibull', mean: 3, std: 1 },
  },
  responses: { g: 'a + b - c' },
};
const TWENTY = Array.from({ length: 20 }, (_, index) => `x${index}`);
const EXPONENTIALS = {
  variables: Object.fromEntries(TWENTY.map((name) => [name, { distribution: 'exponential', mean: 1, std: 1 }])),
  responses: { g: `${TWENTY.join(' + ')} - 9` },
};

async function formulaRate(label: string, problem: object, study: object): Promise<void> {
  const start = process.cpuUsage();
  await runStudy({ ...problem, study: { ...study, samples: SAMPLES } }, { out: join(scratch, 'formulas') });
  const { user, system } = process.cpuUsage(start);
  console.log(`${label.padEnd(52)} ${(SAMPLES / (user + system)).toFixed(1)} million samples a CPU second`);
}

async function formulas(): Promise<void> {
  const reliability = { type: 'reliability', failure: 'g <= 0' };
  await formulaRate('reliability, monte-carlo, 2 normal variables', FOUR_BRANCH, reliability);
  await formulaRate('reliability, lhs, 2 normal variables', FOUR_BRANCH, { ...reliability, method: 'lhs' });
  await formulaRate('reliability, monte-carlo, 6 correlated lognormals', SIX_LOGNORMALS, reliability);
  await formulaRate('reliability, monte-carlo, gamma, beta and Weibull', SKEWED, reliability);
  await formulaRate('reliability, monte-carlo, 20 exponential variables', EXPONENTIALS, reliability);
  for (const method of ['sobol', 'lhs']) {
    await formulaRate(`sample, ${method}, 2 normal variables`, FOUR_BRANCH, { type: 'sample', method });
  }
}

function runExample(jobs: number): { seconds: number; result: string } {
  const out = join(scratch, `jobs-${jobs}`);
  const plan = packagePath('examples/square-cup/plan.yaml');
  const start = performance.now();
  const args = [packagePath('bin/numpress.js'), 'study', 'run', plan, '--jobs', `${jobs}`, '--out', out];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, result: readFileSync(join(out, 'result.json'), 'utf8') };
}

function jobs(): void {
  const [one, two] = [runExample(1), runExample(2)];
  const times = `${one.seconds.toFixed(1)} s with one job, ${two.seconds.toFixed(1)} s with two`;
  const verdict = one.result === two.result ? 'identical' : 'DIFFERENT';
  console.log(`square cup: ${times}, ${(one.seconds / two.seconds).toFixed(2)} times faster; ${verdict} results`);
}

const asked = process.argv[2];
if (asked !== 'jobs') await formulas();
if (asked !== 'formulas') jobs();
