// What result files and reports cost, in CPU seconds and megabytes: npm run build && npx tsx bench/reports.ts
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { packagePath } from '../src/package.js';

const ROUNDS = 3;
const folder = mkdtempSync(join(tmpdir(), 'numpress-bench-'));

/** Of a new process that calls the library, start-up included. The least of a few rounds. */
function cpuSeconds(call: string): number {
  const script = `const numpress = await import('numpress'); await numpress.${call};
    const { user, system } = process.cpuUsage(); console.log((user + system) / 1e6);`;
  const run = (): number => {
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: packagePath('.'),
      encoding: 'utf8',
    });
    if (!Number(stdout)) throw new Error(stderr);
    return Number(stdout);
  };
  return Math.min(...Array.from({ length: ROUNDS }, run));
}

function compare(name: string, call: (options: string) => string, out: string): void {
  const [bare, full] = [{}, { out }].map((options) => cpuSeconds(call(JSON.stringify(options))));
  const size = (statSync(join(out, 'report.html')).size / 1e6).toFixed(1);
  console.log(
    `${name}: ${bare.toFixed(2)} s without files, ${full.toFixed(2)} s with all of them; the report has ${size} MB`,
  );
}

compare('The example cup', (options) => `solveDeck('examples/square-cup/cup.xml', ${options})`, join(folder, 'cup'));

const normal = { distribution: 'normal', mean: 0, std: 1 };
const plan = {
  variables: { a: normal, b: normal },
  responses: { sum: 'a + b' },
  study: { type: 'sample', method: 'sobol', samples: 100_000 },
};
const study = join(folder, 'study');
compare('100,000 samples of a formula', (options) => `runStudy(${JSON.stringify(plan)}, ${options})`, study);
const [idle, drawing] = ['studyStatus', 'reportStudy'].map((name) => cpuSeconds(`${name}(${JSON.stringify(study)})`));
console.log(`Of that, the report takes ${(drawing - idle).toFixed(2)} s`);
rmSync(folder, { recursive: true });
