// The die example's default search against a global one. After `npm run build`, `npx tsx bench/die-search.ts` with
//   starts [FOLDER]        the example, from three distant starts
//   reference [FOLDER]     200 runs of Explicit: 170 over the whole ranges on 2.5 mm, then 30 near their best on 1 mm
// Each answer is solved again by Explicit on elements of 1 mm. FOLDER keeps the studies, so that they can go on.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packagePath } from '../src/package.js';
import { numpress } from './support/processes.js';

type Values = Record<string, number>;
type Range = { lower: number; upper: number; initial: number };

const [part = 'starts', folder] = process.argv.slice(2);
const plan = parse(readFileSync(packagePath('examples/die-optimization/plan.yaml'), 'utf8'));

const STARTS: Values[] = [
  { die_radius: 5, punch_radius: 5, corner_cut: 10, holder_force: 90000 },
  { die_radius: 11, punch_radius: 11, corner_cut: 30, holder_force: 30000 },
  { die_radius: 11, punch_radius: 5, corner_cut: 30, holder_force: 140000 },
];
/** Of each range, on either side of the wide search's best. */
const NEAR = 0.1;

const run = (name: string, changes: object): ReturnType<typeof numpress.runStudy> =>
  numpress.runStudy({ ...plan, ...changes }, { jobs: 1, out: folder && join(folder, name) });

const ranges = (change: (range: Range, name: string) => Range): Record<string, Range> =>
  Object.fromEntries(Object.entries<Range>(plan.variables).map(([name, range]) => [name, change(range, name)]));

function onElements(element_size: number): object {
  const { tooling } = plan.model;
  return { mesh: 'fixed', solver: 'explicit', tooling: { ...tooling, blank: { ...tooling.blank, element_size } } };
}

const listed = (values: Values): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} ${Number(value.toPrecision(4))}`)
    .join(', ');

async function search(name: string, changes: object): Promise<Values> {
  const result = await run(name, changes);
  if (result.type !== 'optimize') throw new Error('This is no optimization.');
  const { status, evaluations, solvers, mesh, best } = result;
  const runs = `${evaluations} evaluations, ${solvers?.guide_evaluations ?? 0} of them by Flow; ${mesh?.runs ?? 0} mesh runs`;
  console.log(`${name}: ${status}; ${runs}\n  ${listed(best.variables)}\n  found: ${listed(best.responses)}`);
  return best.variables;
}

async function judge(name: string, variables: Values): Promise<void> {
  const result = await run(`${name}-judged`, { variables, model: onElements(1), study: { type: 'evaluate' } });
  if (result.type !== 'evaluate') throw new Error('This is no evaluation.');
  console.log(`  on 1 mm: ${listed(result.responses)}`);
}

async function starts(): Promise<void> {
  for (const [k, start] of STARTS.entries()) {
    const variables = ranges((range, name) => ({ ...range, initial: start[name] ?? range.initial }));
    await judge(`start-${k}`, await search(`start-${k}`, { variables }));
  }
}

async function reference(): Promise<void> {
  const study = { ...plan.study, method: 'bayesian', polish: false };
  const wide = await search('wide', {
    model: onElements(2.5),
    variables: ranges(({ lower, upper }) => ({ lower, upper, initial: (lower + upper) / 2 })),
    study: { ...study, max_evaluations: 170 },
  });
  const variables = ranges(({ lower, upper }, name) => {
    const [initial, reach] = [wide[name], NEAR * (upper - lower)];
    return { lower: Math.max(lower, initial - reach), upper: Math.min(upper, initial + reach), initial };
  });
  await judge(
    'near',
    await search('near', { model: onElements(1), variables, study: { ...study, max_evaluations: 30 } }),
  );
}

const PARTS: Record<string, () => Promise<void>> = { starts, reference };
await PARTS[part]();
