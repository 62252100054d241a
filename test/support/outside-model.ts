// A cheap outside solver that logs its calls, and the means to watch and disturb a study of it.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { statOf, processExists } from '../../studies/running/processes.js';
import { projectPath, scratchFolder } from './cli.js';

// It waits while the file `hold` says how many calls may pass, and that many have.
const SCRIPT = `here=\${0%/*}
echo "$$ $CALLER" >> "$here/calls"
while [ -f "$here/hold" ] && [ "$(wc -l < "$here/calls")" -gt "$(cat "$here/hold" || echo 0)" ]; do sleep 0.1; done
exec awk -F '[":, ]+' '{ v[$2] = $3 } END {
  printf "{\\"g\\": %.17g, \\"cost\\": %.17g}", 3 - v["a"] - v["b"] - 0.1 * v["a"] ^ 2, (v["a"] - 1) ^ 2 + exp(v["b"]) - v["b"]
}' inputs.json > outputs.json
`;

const NORMAL = { distribution: 'normal', mean: 0, std: 1 };

export const linesOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : []);

export const isAlive = (pid) => processExists(pid) && statOf(pid)?.startTime !== 'ended';

/** Fails after four minutes, so that a broken test cannot keep mocha from ending. */
export async function until(condition) {
  for (const start = Date.now(); !(await condition()); await setTimeout(20)) {
    if (Date.now() - start > 240_000) throw new Error(`It never came true: ${condition}`);
  }
}

export class OutsideStudy {
  /** With a name that a shell or Slurm would misread. */
  folder = mkdtempSync(join(scratchFolder(), "it's 5%a "));
  file = join(this.folder, 'plan.json');
  out = join(this.folder, 'plan.study');

  constructor(plan, script = SCRIPT) {
    writeFileSync(join(this.folder, 'model.sh'), script);
    this.write(plan);
  }

  write(plan) {
    const whole = {
      model: { command: ['sh', '{plan_dir}/model.sh'] },
      variables: { a: NORMAL, b: NORMAL },
      responses: { g: "output('g')", cost: "output('cost')" },
      ...plan,
    };
    writeFileSync(this.file, JSON.stringify(whole, null, 1));
  }

  get calls() {
    return linesOf(join(this.folder, 'calls')).map((line) => ({ pid: parseInt(line), caller: line.split(' ')[1] }));
  }

  get journal() {
    return linesOf(join(this.out, 'journal.jsonl'));
  }

  /** All that must not depend on how the study got there. */
  get answer() {
    const result = readFileSync(join(this.out, 'result.json'), 'utf8').replace(/"reused_evaluations": \d+/, '');
    return { result, table: readFileSync(join(this.out, 'evaluations.csv'), 'utf8') };
  }

  holdAfter(calls) {
    writeFileSync(join(this.folder, 'hold'), `${calls}`);
  }

  release() {
    this.holdAfter(1e9);
  }

  /** Starts the command line. `ended` gives its status and what it printed. */
  start(flags = [], options = {}) {
    const args = [projectPath('bin/numpress.js'), 'study', 'run', this.file, ...flags];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe'], ...options });
    const driver = { kill: (signal) => child.kill(signal), stderr: '', over: false, ended: undefined };
    const stop = () => child.kill('SIGKILL');
    process.on('exit', stop);
    child.stderr.on('data', (text) => (driver.stderr += text));
    driver.ended = new Promise((resolve) =>
      child.on('close', (status) => {
        process.off('exit', stop);
        driver.over = true;
        resolve({ status, stderr: driver.stderr });
      }),
    );
    return driver;
  }
}
