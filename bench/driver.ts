// What the driver costs: `npm run build && npx tsx bench/driver.ts [overhead|resume]`. It needs Linux's /proc.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import type { StudyProgress } from '../index.js';
import { processTreeMegabytes, statOf } from '../studies/running/processes.js';
import { packagePath } from '../src/package.js';
import { numpress, numpressCommand, timed } from './support/processes.js';

const RUNS = 1000;
const JOURNAL_LINES = 100_000;
const scratch = mkdtempSync(join(tmpdir(), 'numpress-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const variables = {
  thickness: { distribution: 'normal', mean: 0.81, std: 0.01 },
  friction: { distribution: 'lognormal', mean: 0.162, cov: 0.1 },
};
const study = (samples: number): object => ({ type: 'sample', method: 'random', samples });

/** The least that a solver can be asked, so that the driver's share shows. */
const tinyPlan = (samples: number): object => ({
  ...cupPlan(samples),
  model: {
    deck: packagePath('test/src/deck/two-triangles.xml'),
    set: { '//THICKNESS': 'thickness', '//ENDTM': 0.0002 },
  },
});

/** The square cup, stopped after its first steps: its journal lines are of full size. */
const cupPlan = (samples: number): object => ({
  model: {
    deck: packagePath('examples/square-cup/cup.xml'),
    mesh: 'fixed',
    set: { "//MATERIAL[@ID='metal']//THICKNESS": 'thickness', '//FRICTION/@COEFF': 'friction', '//ENDTM': 0.02 },
  },
  variables,
  responses: { thinning: 'max_thinning()' },
  study: study(samples),
});

const linesOf = (...path: string[]): string[] =>
  readFileSync(join(...path), 'utf8')
    .trimEnd()
    .split('\n');

function workerMegabytes(): number {
  const children = readdirSync('/proc').filter((name) => statOf(Number(name))?.parent === process.pid);
  return children.reduce((sum, pid) => sum + processTreeMegabytes(Number(pid)), 0);
}

async function overheadAndMemory(): Promise<void> {
  const out = join(scratch, 'overhead');
  const marks = new Map<number, { wall: number; cpu: number }>();
  const megabytes = new Map<number, number>();
  const onProgress = ({ done }: StudyProgress): void => {
    const { user, system } = process.cpuUsage();
    if (!marks.has(done)) marks.set(done, { wall: performance.now(), cpu: (user + system) / 1000 });
    if (done > 0 && done % 100 === 0 && !megabytes.has(done)) megabytes.set(done, workerMegabytes());
  };
  await numpress.runStudy(tinyPlan(RUNS), { out, jobs: 1, onProgress });
  // From the end of the first run, which leaves out the worker's start.
  const each = (clock: 'wall' | 'cpu'): number => (marks.get(RUNS)![clock] - marks.get(1)![clock]) / (RUNS - 1);
  const inRun = mean(
    linesOf(out, 'journal.jsonl')
      .slice(1)
      .map((line) => 1000 * JSON.parse(line).seconds),
  );
  console.log(`A run takes ${inRun.toFixed(1)} ms in its worker.`);
  console.log(`The driver adds ${(each('wall') - inRun).toFixed(2)} ms, and uses ${each('cpu').toFixed(2)} ms of CPU.`);
  console.log(`The worker's MB after each 100 of ${RUNS} runs: ${[...megabytes.values()].map(Math.round).join(' ')}`);
}

/** Gives the journal of one real run a copy of its line for each of the study's other points. */
async function fillJournal(out: string): Promise<void> {
  const points = join(scratch, 'points');
  const formulas = { variables, responses: { sum: 'thickness + friction' }, study: study(JOURNAL_LINES) };
  await numpress.runStudy({ ...formulas, run: { table_rows: JOURNAL_LINES } }, { out: points });
  await numpress.runStudy(cupPlan(1), { out });
  const real = JSON.parse(linesOf(out, 'journal.jsonl')[0]);
  const lines = linesOf(points, 'evaluations.csv')
    .slice(1)
    .map((row) => {
      const [, thickness, friction] = row.split(',').map(Number);
      const inputs = [thickness, friction, ...real.inputs.slice(2)];
      return `${JSON.stringify({ ...real, inputs, variables: { thickness, friction } })}\n`;
    });
  writeFileSync(join(out, 'journal.jsonl'), lines.join(''));
}

async function resume(): Promise<void> {
  const [out, plan] = [join(scratch, 'resume'), join(scratch, 'plan.json')];
  await fillJournal(out);
  writeFileSync(plan, JSON.stringify(cupPlan(JOURNAL_LINES)));
  const start = performance.now();
  const { cpu, stdout } = timed(numpressCommand('study', 'run', plan, '--out', out, '--json'));
  const seconds = (performance.now() - start) / 1000;
  const size = Math.round(statSync(join(out, 'journal.jsonl')).size / 1e6);
  const reused = `${JSON.parse(stdout).reused_evaluations} evaluations from a journal of ${size} MB`;
  console.log(`The whole command, with ${reused}: ${seconds.toFixed(1)} s, and ${cpu.toFixed(1)} s of CPU.`);
}

const asked = process.argv[2];
if (asked !== 'resume') await overheadAndMemory();
if (asked !== 'overhead') await resume();
