// How well the mesh's error is estimated, against fine uniform meshes. After `npm run build`, `npx tsx bench/mesh.ts` with
//   cups [--uniform SIZE] [--only NAME]     four cups with `mesh: auto` or on a uniform mesh, and their CPU time
//   coverage [--seed N] [--count N] [--truths FILE]     varied toolings; FILE keeps their fine runs, which take an hour
//   rare                                    the rare-failure example, and importance sampling on elements of 1.25 mm
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { median } from 'simple-statistics';
import { parse } from 'yaml';
import { packagePath } from '../src/package.js';
import { CUPS, cupPlan } from './support/cups.js';
import { numpress, numpressCommand, timed } from './support/processes.js';
import { variedStampings } from './support/varied-toolings.js';

type Values = Record<string, number>;

/** The truth's elements are this many times smaller than the default ones, everywhere. */
const FINER = 4.5;

const text = { type: 'string' } as const;
const { positionals, values: flags } = parseArgs({
  allowPositionals: true,
  options: { uniform: text, only: text, seed: text, count: text, truths: text },
});

const digits = (value: number): string => value.toPrecision(4);
const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
const example = (name: string): ReturnType<typeof parse> =>
  parse(readFileSync(packagePath(`examples/${name}/plan.yaml`), 'utf8'));

async function evaluated(plan: object): Promise<{ responses: Values; errors: Values }> {
  const result = await numpress.runStudy({ ...plan, study: { type: 'evaluate' } });
  if (result.type !== 'evaluate') throw new Error('This is no evaluation.');
  const errors = Object.entries(result.mesh?.responses ?? {}).map(([name, { error }]) => [name, error]);
  return { responses: result.responses, errors: Object.fromEntries(errors) };
}

const uniformly = (tooling: { blank: object }, element_size: number): object => ({
  tooling: { ...tooling, blank: { ...tooling.blank, element_size } },
  mesh: 'fixed',
});

async function cups(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'numpress-bench-'));
  for (const [name, tooling] of Object.entries(CUPS).filter(([each]) => each === (flags.only ?? each))) {
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(cupPlan(tooling, Number(flags.uniform ?? 0))));
    const { cpu, stdout } = timed(numpressCommand('study', 'run', `${name}.json`, '--json', '--jobs', '1'), folder);
    const { responses, mesh } = JSON.parse(stdout);
    const figures = Object.entries(responses as Values).map(
      ([key, value]) => `${key} ${digits(value)}${mesh ? ` ± ${mesh.responses[key].error.toPrecision(2)}` : ''}`,
    );
    console.log(`${name}: ${figures.join(', ')}; ${cpu.toFixed(1)} CPU seconds`);
  }
  rmSync(folder, { recursive: true });
}

async function coverage(): Promise<void> {
  const { seed = '2', count = '20', truths: file } = flags;
  const truths: Record<string, Values> = file && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  const rows: { name: string; miss: number; error: number; size: number }[] = [];
  for (const { name, tooling, responses, defaultSize } of variedStampings(Number(count), Number(seed))) {
    const key = `${seed} ${name}`;
    truths[key] ??= (await evaluated({ model: uniformly(tooling, defaultSize / FINER), responses })).responses;
    if (file) writeFileSync(file, JSON.stringify(truths));
    const found = await evaluated({ model: { tooling }, responses });
    const figures = Object.keys(responses).map((response) => {
      const [value, error, truth] = [found.responses, found.errors, truths[key]].map((each) => each[response]);
      rows.push({ name: response, miss: Math.abs(value - truth), error, size: Math.abs(truth) });
      return `${response} ${digits(value)} ± ${error.toPrecision(2)} (${digits(truth)}${Math.abs(value - truth) > error ? ', missed' : ''})`;
    });
    console.log(`${name}: ${figures.join(', ')}`);
  }
  for (const name of [...new Set(rows.map((row) => row.name)), 'all']) {
    const some = rows.filter((row) => name === 'all' || row.name === name);
    const middle = (of: (row: (typeof rows)[number]) => number): number => median(some.map(of));
    console.log(
      `${name}: ${some.filter(({ miss, error }) => miss <= error).length} of ${some.length} covered; medians: ` +
        `true error ${percent(middle(({ miss, size }) => miss / size))}, stated ${percent(middle(({ error, size }) => error / size))}, ` +
        `stated over the larger of 3 true errors and 1 % ${middle(({ miss, error, size }) => error / Math.max(3 * miss, size / 100)).toFixed(2)}`,
    );
  }
}

async function rare(): Promise<void> {
  const plan = example('rare-failure');
  const fixed = { ...plan, model: { ...uniformly(plan.model.tooling, 1.25), min_time_step: 5e-4 } };
  for (const each of [plan, { ...fixed, study: { ...plan.study, method: 'importance', target_cov: 0.4 } }]) {
    console.log(numpress.summarizeStudy(await numpress.runStudy(each)));
  }
}

const PARTS: Record<string, () => Promise<void>> = { cups, coverage, rare };
await PARTS[positionals[0] ?? 'cups']();
